// How an identity source describes a user. A name or a picture that is unfit costs only that field.

import { changedFields, recordEvent } from '@/lib/core/events/record';
import { isBlank, MAX_NAME_LENGTH, UNPRINTABLE } from '@/lib/platform/base/names';
import type { IdentityRow, UserRow } from '@/lib/platform/db/tables';
import { type Stores, withTransaction } from '@/lib/platform/services/transaction';
import { generatedAvatar } from './avatars';

const MAX_PICTURE_URL_LENGTH = 1024;
/** Entra's one URL for everybody, in each of its clouds. It answers only to that user's access token. */
const GRAPH_PHOTO = /^https:\/\/[^/]+\/(v1\.0|beta)\/me\/photo\/(\$|%24)value$/;

/** A user as an identity source describes them. Only `keys` find their account, so an email merges nothing. */
export interface Identity {
  /** Every name that they are known by, the surest first. */
  keys: { issuer: string; subject: string }[];
  name?: unknown;
  /** Empty when the identity source says that they have none. */
  picture?: unknown;
  /** Only one that the identity source calls verified. */
  email?: unknown;
  /** When they last authenticated there, in milliseconds, if the identity source says. */
  authTime?: number;
}

/** An account, as one of its identities finds it. */
export type Owner = UserRow & Pick<IdentityRow, 'link_id'>;

type Shown = Pick<UserRow, 'nick' | 'avatar'>;

export const placeholderNick = (userId: string): string => `User ${userId.slice(0, 4)}`;

function nickFrom(name: unknown): string {
  if (typeof name !== 'string') return '';
  const nick = [...name.replace(UNPRINTABLE, ' ').trim()].slice(0, MAX_NAME_LENGTH).join('').trim();
  return isBlank(nick) ? '' : nick;
}

export const firstName = (names: unknown[]): unknown => names.find(nickFrom);

/** The parts of an outside profile that are fit to show. */
export function profileFrom({ name, picture }: Identity): Partial<Shown> {
  const nick = nickFrom(name);
  const url = typeof picture === 'string' ? URL.parse(picture) : null;
  const isFit = url?.protocol === 'https:' && url.href.length <= MAX_PICTURE_URL_LENGTH && !GRAPH_PHOTO.test(url.href);
  return { ...(nick && { nick }), ...(isFit && { avatar: url.href }) };
}

/** A provider names an account only once, but a trusted issuer owns its users' names. */
export async function followProfile(given: Stores, user: Owner, identity: Identity, isIssuer: boolean): Promise<Shown> {
  const { id } = user;
  const offered = profileFrom(identity);
  // The picture follows the identity that made the account, unless the user has chosen one.
  const follows = isIssuer ? user.avatar_source !== 'user' : user.avatar_source === 'provider' && !user.link_id;
  const isGone = follows && identity.picture === '' && !user.avatar.startsWith('/');
  const shown = {
    nick: ((isIssuer || user.nick === placeholderNick(id)) && offered.nick) || user.nick,
    avatar: (follows && offered.avatar) || (isGone ? generatedAvatar() : user.avatar),
  };
  const changed = changedFields(user, shown);
  if (changed.length === 0) return shown;
  await withTransaction(given, async (stores) => {
    // The user may have made their own choice since the account was read.
    const { numUpdatedRows } = await stores.db
      .updateTable('users')
      .set({ ...shown, ...(follows && { avatar_source: 'provider' }) })
      .where((where) => where.and({ id, nick: user.nick, avatar: user.avatar }))
      .executeTakeFirstOrThrow();
    if (numUpdatedRows > 0) await recordEvent(stores, 'user_updated', { userId: id, fields: changed });
  });
  return shown;
}
