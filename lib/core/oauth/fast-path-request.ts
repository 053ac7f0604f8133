// Which requests are simple enough for the fast path.
import { mayCallFrom } from '@/lib/core/oauth/tokens/redirect-uris';
import { readParameters } from '@/lib/platform/http/body';
import type { Call } from '@/lib/platform/http/context';
import { content, type HttpResponse } from '@/lib/platform/http/respond';
import { authenticateClient } from '@/lib/platform/settings/apps';
import type { App } from '@/lib/platform/settings/config-schema';
import { readableAnywhere } from './errors';

const FORM_TYPE = /^application\/x-www-form-urlencoded(; ?charset=utf-8)?$/i;

export function fitsFastPath({ headers, request, services }: Call, app: App | undefined): app is App {
  const origin = headers.get('origin');
  if (!app || request.target.includes('?')) return false;
  return origin === null || mayCallFrom(services.settings, app, origin);
}

export function fastPathResponse(call: Call, body: string, status = 200): HttpResponse {
  const plain = content('application/json; charset=utf-8', body, status);
  plain.headers['cache-control'] = 'no-store';
  return readableAnywhere(call, plain);
}

export interface FastPathForm {
  app: App;
  form: URLSearchParams;
}

/** The form of an authenticated app. */
export async function readFastPathForm(call: Call): Promise<FastPathForm | undefined> {
  if (call.request.method !== 'POST' || !FORM_TYPE.test(call.headers.get('content-type') ?? '')) return undefined;
  const form = await readParameters(call.request);
  const authorization = call.headers.get('authorization');
  const [client_id, client_secret] = [form.get('client_id'), form.get('client_secret')];
  const app = authenticateClient(call.services.settings, { authorization, client_id, client_secret })?.app;
  // Credentials in two places are for the library to refuse.
  if (authorization !== null && (client_secret !== null || (client_id ?? app?.client_id) !== app?.client_id)) {
    return undefined;
  }
  return fitsFastPath(call, app) ? { app, form } : undefined;
}

/** True when it has no field but these and the app's own, none empty and none twice. */
export function hasOnly({ form }: FastPathForm, ...fields: string[]): boolean {
  return form.size === ['client_id', 'client_secret', ...fields].filter((name) => form.get(name)).length;
}
