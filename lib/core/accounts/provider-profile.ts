// The name and picture that an identity source gives. One that is unfit costs only that field.

import { changedFields, recordEvent } from '@/lib/core/events/record';
import type { UserRow } from '@/lib/platform/db/tables';
import { type Stores, withTransaction } from '@/lib/platform/services/transaction';
import { generatedAvatar } from './avatars';
import type { Identity, Owner } from './identities';
import { MAX_NICK_LENGTH, UNPRINTABLE } from './schemas';

const MAX_PICTURE_URL_LENGTH = 1024;
/** Entra's one URL for everybody, in each of its clouds. It answers only to that user's access token. */
const GRAPH_PHOTO = /^https:\/\/[^/]+\/(v1\.0|beta)\/me\/photo\/(\$|%24)value$/;

type Shown = Pick<UserRow, 'nick' | 'avatar'>;

export const placeholderNick = (userId: string): string => `User ${userId.slice(0, 4)}`;

function nickFrom(name: unknown): string {
  if (typeof name !== 'string') return '';
  return [...name.replace(UNPRINTABLE, ' ').trim()].slice(0, MAX_NICK_LENGTH).join('').trim();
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
