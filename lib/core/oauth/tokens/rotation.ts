// A public client's refresh token follows the rule of cookies: see cookie-rotation.ts. Each refresh is a renewal.
//
// A rotated token is the first one, its generation and branch, and a signature. So one row serves for years, and knows a replay of any age.

import { createHmac } from 'node:crypto';
import { cookieStatusOf, type CookieVersion, type Generations, raise, use } from '@/lib/core/session/cookie-rotation';
import { hashToken, randomToken, tokenMatches } from '@/lib/platform/base/tokens';

/** Stored in the token's row. */
export interface Rotation extends Generations {
  /** Signs the versions, or the holder of an old token could name the newest. */
  readonly key: string;
}

const FIRST: CookieVersion = { generation: 1, branch: '' };
// A client that refreshes in a loop must not make the row grow.
const GENERATIONS_IN_GRACE = 50;

export const firstTokenOf = (token: string): string => token.replace(/~.*/s, '');

function tokenOf(first: string, key: string, { generation, branch }: CookieVersion): string {
  const text = `${first}~${generation}~${branch}`;
  return `${text}~${createHmac('sha256', key).update(text).digest('base64url').slice(0, 22)}`;
}

function versionOf(token: string, rotation: Rotation | undefined): CookieVersion | undefined {
  const [first = '', generation, branch = ''] = token.split('~');
  if (generation === undefined) return FIRST;
  const version = { generation: Number(generation), branch };
  return rotation && tokenMatches(token, hashToken(tokenOf(first, rotation.key, version))) ? version : undefined;
}

export function isUsable(token: string, rotation: Rotation | undefined): boolean {
  const version = versionOf(token, rotation);
  return version !== undefined && (!rotation || cookieStatusOf(rotation, version, Date.now()) !== 'copied');
}

/** `copied` for a token that was left behind. Undefined for one that we never issued, or that is bound to another key.
 * A client that takes up DPoP after its login gets bound tokens, and they go on rotating: it may be the thief. */
export function rotate(
  token: string,
  stored: Rotation | undefined,
  now: number,
  graceMs: number,
  jkt?: string,
): { token: string; rotation: Rotation } | 'copied' | undefined {
  const version = versionOf(token, stored);
  const boundTo = version?.branch.split('.')[1];
  if (!version || (boundTo !== undefined && boundTo !== jkt)) return undefined;
  let rotation = stored ?? { key: randomToken(), generation: 1, graces: {}, lowest: 0, voidBelow: 0 };
  const status = cookieStatusOf(rotation, version, now);
  if (status === 'copied') return status;
  if (status === 'current') {
    const { generation, graces } = raise(use(rotation, version, now + graceMs), version, now, graceMs);
    const recent = Object.entries(graces).filter(([name]) => parseInt(name) > generation - GENERATIONS_IN_GRACE);
    rotation = { ...rotation, generation, graces: Object.fromEntries(recent) };
  }
  // Also to one that lingers, since a client keeps whichever answer came last.
  const next = { generation: rotation.generation, branch: [randomToken(6), jkt].filter(Boolean).join('.') };
  return { token: tokenOf(firstTokenOf(token), rotation.key, next), rotation };
}
