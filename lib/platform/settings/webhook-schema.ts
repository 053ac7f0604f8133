import { z } from 'zod';
import { words } from './texts';
import { webUrl } from './urls';

export const webhookSchema = z.strictObject({ url: webUrl, secret: words, events: z.array(words).optional() });

export type Webhook = z.output<typeof webhookSchema>;
