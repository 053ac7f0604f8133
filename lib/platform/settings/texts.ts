import { z } from 'zod';

export const words = z.string().trim().min(1, 'must not be empty');

const inLanguages = z.record(z.string().regex(/^[a-z]{2,3}(-[A-Za-z\d]{2,8})*$/), words.optional());

export const translatable = z.union(
  [words, inLanguages],
  'must be text, or text under languages such as "en" and "zh-CN"',
);
