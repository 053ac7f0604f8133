import { z } from 'zod';
import { codeRequest } from '@/lib/core/oauth/tokens/widget-authorization-code';

export const widgetCodeBody = codeRequest.extend({ client_id: z.string() });

function parseJson(text: string, context: z.RefinementCtx): unknown {
  try {
    return JSON.parse(text);
  } catch {
    context.addIssue('must be JSON');
    return z.NEVER;
  }
}

export const sceneQuery = z.object({
  params: z.string().default('{}').transform(parseJson).pipe(z.record(z.string(), z.coerce.string())),
});
