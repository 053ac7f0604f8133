import { z } from 'zod';
import { credentialJson } from '@/lib/core/passkeys/challenges';
import { optionalName, visibleName } from '@/lib/platform/base/names';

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

const givenPassword = z.string().max(1024, 'is too long');

export const linkToken = z.string().max(1024, 'is too long');

/** Looser than `username`: a name that cannot exist is simply not found. */
export const typedName = z
  .string()
  .overwrite(normalizeUsername)
  .regex(/^\P{Cc}{1,256}$/u, 'must be 1 to 256 printable characters');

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

export const newUserBody = z.object({ username, nick: optionalName.nullish(), invitation: linkToken.nullish() });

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
