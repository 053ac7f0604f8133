import { z } from 'zod';
import { codeRequest, scopeText } from '@/lib/core/oauth/tokens/widget-authorization-code';
import { optionalName } from '@/lib/platform/base/names';
import { normalizeDigits, normalizeShortCode, SHORT_CODE_LENGTH, SHORT_CODE_LETTERS } from './login-keys';

export const createBody = z.object({
  return_to: z.string().nullish(),
  callback: z.string().nullish(),
  client_id: z.string().nullish(),
  scope: scopeText.nullish(),
  device_name: optionalName.nullish().describe('Up to 64 characters. It becomes `name` in lists of sessions'),
  image: z.boolean().nullish(),
});

export const lookupBody = z.object({
  user_code: z
    .string()
    .overwrite(normalizeShortCode)
    .refine(
      (code) => code.length === SHORT_CODE_LENGTH && [...code].every((letter) => SHORT_CODE_LETTERS.includes(letter)),
      `must be ${SHORT_CODE_LENGTH} consonants, such as WDJB-MJHT`,
    ),
});

export const confirmBody = z.object({
  number: z.string().max(16, 'must be the two digits that the screen shows').overwrite(normalizeDigits).nullish(),
  stay: z.boolean().nullish(),
});

export const formBody = confirmBody.extend({
  answer: z.enum(['scan', 'confirm', 'cancel', 'revoke']),
  user: z.string().optional(),
  stay: z.string().optional(),
  password: z.string().max(1024).optional(),
});

export const claimBody = z.object({ authorization: codeRequest.optional() });
