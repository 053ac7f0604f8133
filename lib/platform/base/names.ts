// What people call themselves, their passkeys and their devices.

import { z } from 'zod';

export const MAX_NAME_LENGTH = 64;

// Control characters, half surrogates and direction overrides could disguise the text around a name.
export const UNPRINTABLE = /[\p{Cc}\p{Cs}\u202A-\u202E\u2066-\u2069]/gu;

/** Joiners and the like may be part of a name, but not all of it. U+2800 is Braille's blank. */
export const isBlank = (text: string): boolean => /^[\s\p{Cf}\p{Default_Ignorable_Code_Point}\u2800]*$/u.test(text);

/** It may be empty. */
export const optionalName = z
  .string()
  .trim()
  .refine((text) => [...text].length <= MAX_NAME_LENGTH, `must have at most ${MAX_NAME_LENGTH} characters`)
  .refine((text) => text.search(UNPRINTABLE) === -1, 'must not contain control characters')
  .refine((text) => text === '' || !isBlank(text), 'must have a visible character');

export const visibleName = optionalName.min(1, 'must not be empty');
