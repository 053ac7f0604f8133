import { z } from 'zod';
import { callbackUrl, pathOrCallbackUrl } from './urls';

const words = z.string().trim().min(1, 'must not be empty');
const inLanguages = z.strictObject({ en: words.optional(), 'zh-CN': words.optional() });
const translatable = z.union([words, inLanguages], 'must be text, or text under "en" and "zh-CN"');

const scene = z.strictObject({
  title: translatable,
  text: translatable.optional(),
  callback: pathOrCallbackUrl,
  confirm: z.boolean().default(false),
  menu: z.boolean().default(true),
});

export const configSchema = z.strictObject({
  callbacks: z.array(callbackUrl).default([]),
  scenes: z.record(z.string().regex(/^[\w-]+$/), scene).default({}),
});

export type Config = z.output<typeof configSchema>;
export type Scene = z.output<typeof scene>;
