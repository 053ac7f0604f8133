// A key is the short code followed by 128 random bits, and a login is stored under its short code. So one record
// serves both the QR code and the typed code.

import { randomInt } from 'node:crypto';
import type { CodeRef } from '@/lib/core/qr-codes/records';
import { randomToken } from '@/lib/platform/base/tokens';

// No vowels, so no words; no digits, so nothing to mistake for a letter.
export const SHORT_CODE_LETTERS = 'BCDFGHJKLMNPQRSTVWXZ';
export const SHORT_CODE_LENGTH = 8;

export function newKey(): string {
  let shortCode = '';
  while (shortCode.length < SHORT_CODE_LENGTH) shortCode += SHORT_CODE_LETTERS[randomInt(SHORT_CODE_LETTERS.length)];
  return shortCode + randomToken();
}

export function loginId(keyOrShortCode: string): string {
  return `qr:${keyOrShortCode.slice(0, SHORT_CODE_LENGTH)}`;
}

export function loginRef(key = ''): CodeRef {
  return { kind: 'login', id: loginId(key), key };
}

/** As people see it: WDJB-MJHT. */
export function shortCodeOf(key: string): string {
  return `${key.slice(0, 4)}-${key.slice(4, SHORT_CODE_LENGTH)}`;
}

/** Forgives case, spaces, dashes and full-width letters. */
export function normalizeShortCode(typed: string): string {
  return typed
    .normalize('NFKC')
    .replace(/[^\p{L}\p{N}]|ー/gu, '')
    .toUpperCase();
}

export function newMatchNumber(): string {
  return String(randomInt(100)).padStart(2, '0');
}

/** A phone's keypad types the digits of its own script. Unicode keeps each script's ten together, zero first. */
export function normalizeDigits(typed: string): string {
  return typed.replace(/[\s\p{Cf}]/gu, '').replace(/\p{Nd}/gu, (digit) => {
    const point = digit.codePointAt(0) ?? 0;
    let zero = point;
    while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
    return String((point - zero) % 10);
  });
}
