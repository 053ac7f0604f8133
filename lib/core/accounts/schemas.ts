import { z } from 'zod';

export const MAX_NICK_LENGTH = 64;

/** Phone keyboards add a capital and a trailing space, and Chinese ones may type full-width letters. */
export function normalizeUsername(typed: string): string {
  return typed.normalize('NFKC').trim().toLowerCase();
}

export const username = z
  .string()
  .overwrite(normalizeUsername)
  .regex(
    /^[\p{L}\p{N}][\p{L}\p{M}\p{N}._@+-]{1,63}$/u,
    'must be 2 to 64 letters, digits or . _ - @ +, and start with a letter or digit',
  );

export const newPassword = z
  .string()
  .min(8, 'must have at least 8 characters')
  .max(256, 'must have at most 256 characters');

// Control characters, half surrogates and direction overrides could disguise the text around a nick.
export const UNPRINTABLE = /[\p{Cc}\p{Cs}\u202A-\u202E\u2066-\u2069]/gu;

const optionalNick = z
  .string()
  .trim()
  .refine((text) => [...text].length <= MAX_NICK_LENGTH, `must have at most ${MAX_NICK_LENGTH} characters`)
  .refine((text) => text.search(UNPRINTABLE) === -1, 'must not contain control characters');

const givenPassword = z.string().max(1024, 'is too long');

export const linkToken = z.string().max(1024, 'is too long');

/** Looser than `username`: a name that cannot exist is simply not found. */
export const typedName = z
  .string()
  .overwrite(normalizeUsername)
  .regex(/^\P{Cc}{1,256}$/u, 'must be 1 to 256 printable characters');

export const signUpBody = z.object({
  username,
  password: newPassword,
  nick: optionalNick.nullish(),
  invitation: linkToken.nullish(),
});

export const signInBody = z.object({ username: typedName, password: givenPassword });

export const invitationBody = z.object({ invitation: linkToken });

export const checkBody = z.object({ password: givenPassword });

export const profileBody = z.object({
  nick: optionalNick.min(1, 'must not be empty').optional(),
  avatar: z.string().optional(),
});

export const passwordBody = z.object({ current_password: givenPassword, new_password: newPassword });

export const deletionBody = z.object({ password: givenPassword.optional() });
