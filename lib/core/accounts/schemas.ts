import { z } from 'zod';
import { credentialJson } from '@/lib/core/passkeys/challenges';

export const MAX_NICK_LENGTH = 64;

/**
 * Phone keyboards add a capital and a trailing space, and Chinese ones may type full-width letters. Characters that show as
 * nothing, such as U+FE0F, go too. Some letters take their accent only in lower case, so they are composed again.
 */
export function normalizeUsername(typed: string): string {
  const visible = typed.replace(/\p{Default_Ignorable_Code_Point}/gu, '');
  return visible.normalize('NFKC').toLowerCase().normalize('NFKC').trim();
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

/** Joiners and the like may be part of a name, but not all of it. U+2800 is Braille's blank. */
export const isBlank = (text: string): boolean => /^[\s\p{Cf}\p{Default_Ignorable_Code_Point}\u2800]*$/u.test(text);

const optionalNick = z
  .string()
  .trim()
  .refine((text) => [...text].length <= MAX_NICK_LENGTH, `must have at most ${MAX_NICK_LENGTH} characters`)
  .refine((text) => text.search(UNPRINTABLE) === -1, 'must not contain control characters')
  .refine((text) => text === '' || !isBlank(text), 'must have a visible character');

const givenPassword = z.string().max(1024, 'is too long');

export const linkToken = z.string().max(1024, 'is too long');

/** Looser than `username`: a name that cannot exist is simply not found. */
export const typedName = z
  .string()
  .overwrite(normalizeUsername)
  .regex(/^\P{Cc}{1,256}$/u, 'must be 1 to 256 printable characters');

export const visibleName = optionalNick.min(1, 'must not be empty');

/** For a body that has either `passkey`, or all of these. */
export function orPasskey(...fields: string[]): z.core.$ZodCheck<object> {
  return z.superRefine<object>(
    (body, context) => {
      const given = new Map(Object.entries(body));
      if (given.get('passkey') !== undefined) {
        if (given.get('password') === undefined) return;
        return context.addIssue({ code: 'custom', path: ['password'], message: 'cannot come with a passkey' });
      }
      for (const field of fields.filter((name) => given.get(name) === undefined)) {
        context.addIssue({ code: 'custom', path: [field], message: 'is required' });
      }
    },
    { when: ({ value }) => typeof value === 'object' && value !== null },
  );
}

export const newUserBody = z.object({ username, nick: optionalNick.nullish(), invitation: linkToken.nullish() });

export const signUpBody = newUserBody
  .extend({ password: newPassword.optional(), passkey: credentialJson.optional() })
  .check(orPasskey('password'));

const proof = z.object({ password: givenPassword.optional(), passkey: credentialJson.optional() });

export const signInBody = proof.extend({ username: typedName.optional() }).check(orPasskey('username', 'password'));

export const reauthenticationBody = proof.check(orPasskey('password'));

export const invitationBody = z.object({ invitation: linkToken });

export const profileBody = z.object({
  nick: visibleName.optional(),
  avatar: z.string().optional(),
});

export const passwordBody = z.object({
  current_password: givenPassword.optional(),
  new_password: newPassword,
  username: username.optional(),
});

export const deletionBody = z.object({ password: givenPassword.optional() });

export const notificationsBody = z.object({ network_mails: z.boolean() });
