import { z } from 'zod';
import { fault } from '@/lib/platform/base/schema-faults';
import { EVENT_TYPES } from '@/lib/shared/events';
import { webUrl } from './urls';

export const SECRET_PREFIX = 'whsec_';
// The least that Standard Webhooks allows.
const FEWEST_SECRET_BYTES = 24;

function isSecret(text: string): boolean {
  const key = text.slice(SECRET_PREFIX.length);
  return (
    text.startsWith(SECRET_PREFIX) &&
    z.base64().safeParse(key).success &&
    Buffer.byteLength(key, 'base64') >= FEWEST_SECRET_BYTES
  );
}

export const webhookSchema = z.strictObject({
  url: webUrl,
  secret: z
    .string()
    .trim()
    .refine(isSecret, fault('not_webhook_secret', { minimum: FEWEST_SECRET_BYTES })),
  events: z
    .array(
      z.enum(EVENT_TYPES, {
        error: ({ input }) => fault('not_event', { given: JSON.stringify(input), values: EVENT_TYPES }),
      }),
    )
    .min(1, fault('no_events'))
    .optional(),
});

export type Webhook = z.output<typeof webhookSchema> & {
  /** Of one that the console made. */
  id?: string;
};
