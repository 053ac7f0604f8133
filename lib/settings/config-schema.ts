import { z } from 'zod';
import { callbackUrl } from './urls';

export const configSchema = z.strictObject({
  callbacks: z.array(callbackUrl).default([]),
});

export type Config = z.output<typeof configSchema>;
