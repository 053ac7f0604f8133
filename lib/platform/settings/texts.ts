import { z } from 'zod';
import { fault } from '@/lib/platform/base/schema-faults';

export const words = z.string().trim().min(1);

const language = z.string().regex(/^[a-z]{2,3}(-[A-Za-z\d]{2,8})*$/, fault('not_translatable'));
const inLanguages = z.record(language, words.optional());

export const translatable = z.union([words, inLanguages], fault('not_translatable'));
