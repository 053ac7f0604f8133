// Sessions, and what lives only as long as one does.

import { deleteGrant, grantsOfAccount } from '@/lib/core/oauth/tokens/records';
import { queueBackChannelLogouts, queueLogoutsWhere } from '@/lib/core/session/back-channel-logouts';
import { cutOff } from '@/lib/core/session/cookie-rotation';
import { namesOf } from '@/lib/core/session/devices';
import { endSessions } from '@/lib/core/session/end';
import { countRevokeAll } from '@/lib/core/session/locks';
import { findActiveSession, generationsOf, isActive, saveGenerations } from '@/lib/core/session/sessions';
import { isAmong } from '@/lib/platform/db/dialect';
import type { SessionRow } from '@/lib/platform/db/tables';
import { findApp } from '@/lib/platform/settings/apps';
import { groupBy } from '@/lib/shared/lists';
import { type Account, type Item, itemId, type Kind } from './item';

const sessionIdsOf = (items: Item[]): string => JSON.stringify(items.map(({ sessionId }) => sessionId));

function activeSessions({ db, user }: Account): Promise<SessionRow[]> {
  return db.selectFrom('sessions').selectAll().where('user_id', '=', user.id).where(isActive()).execute();
}

const appName = ({ settings }: Account, clientId: string): string => findApp(settings, clientId)?.name ?? clientId;

export const SESSIONS: Kind = {
  async list(account) {
    return (await activeSessions(account)).map((session) => {
      const { id, via, address, client_id, parent_device, created_at } = session;
      const { device, name: device_name } = namesOf(account.settings, session);
      return {
        id: itemId('session', id),
        sessionId: id,
        shown: {
          kind: 'session',
          name: client_id === null ? undefined : appName(account, client_id),
          via,
          approved_by: parent_device ?? undefined,
          device,
          device_name,
          address,
          createdAt: created_at,
        },
      };
    });
  },
  async remove(account, items) {
    await endSessions(account, account.reason ?? 'revoked', () => isAmong(account.db, 'id', sessionIdsOf(items)));
    await queueBackChannelLogouts(account.db, account.user.id);
  },
};

/** Earlier cookies of the session that revokes, Scanpass's own and the gate's. Those of other sessions end with them. */
export const COOKIES: Kind = {
  list: ({ current }) => (current ? [{ id: itemId('cookies') }] : []),
  async remove({ db, settings, current }) {
    const session = current && (await findActiveSession(db, 'id', current.id));
    if (!session || !current.cutOff) return;
    const now = Date.now();
    const next = cutOff(generationsOf(session), current.cutOff, now, settings.REFRESH_GRACE_SECONDS * 1000);
    // The caller has locked the session's row, so no renewal comes between.
    await saveGenerations(db, session, next, now);
  },
};

type AppLogin = Item & { sessionId: string; clientId: string; grantIds: string[] };

/** One for each app on each device. A session that an app holds by its tokens alone is listed as a session only. */
export const APP_TOKENS: Kind<AppLogin> = {
  async list(account) {
    const { db, user } = account;
    const grants = groupBy(await grantsOfAccount(db, user.id), ({ sessionId }) => sessionId);
    // An app may keep its own session for longer than its tokens.
    const told = await db
      .selectFrom('app_logins')
      .select(['session_id', 'client_id'])
      .where('user_id', '=', user.id)
      .execute();
    const logins = groupBy(told, ({ session_id }) => session_id);
    return (await activeSessions(account)).flatMap(({ id: sessionId, has_cookie, device, address }) => {
      const its = grants.get(sessionId) ?? [];
      const clientIds = new Set(its.map(({ clientId }) => clientId));
      for (const { client_id } of logins.get(sessionId) ?? []) clientIds.add(client_id);
      return [...(has_cookie === 0 ? [] : clientIds)].map((clientId) => {
        const own = its.filter((grant) => grant.clientId === clientId).sort((a, b) => b.createdAt - a.createdAt);
        const grantIds = own.map(({ id }) => id).sort();
        const shown = {
          kind: 'app',
          name: appName(account, clientId),
          device,
          address,
          createdAt: own[0]?.createdAt,
        } as const;
        return { id: itemId('app', sessionId, clientId, grantIds), sessionId, clientId, grantIds, shown };
      });
    });
  },
  async remove({ db }, items) {
    for (const { sessionId: session_id, clientId: client_id, grantIds } of items) {
      for (const id of grantIds) await deleteGrant(db, id);
      await queueLogoutsWhere(db, (where) => where.and({ session_id, client_id }));
    }
  },
};

/** They are in the ephemeral store, or held by a client, so they stand here as one. Each also ends with its session. */
export const PENDING_CODES: Kind = {
  list: () => [{ id: itemId('pending codes') }],
  remove: ({ db, user }) => countRevokeAll(db, user.id),
};

/** A sign-in's activity entry has the id of its session, and is kept along with that. */
export const FAMILIAR_NETWORKS: Kind = {
  async list({ db, user }) {
    const signIns = await db
      .selectFrom('activity')
      .select('id')
      .where('user_id', '=', user.id)
      .where((where) => where('network', 'is not', null).or('area', 'is not', null))
      .execute();
    return signIns.map(({ id }) => ({ id: itemId('session', id), sessionId: id }));
  },
  remove: ({ db }, items) =>
    db
      .updateTable('activity')
      .set({ network: null, area: null, stay_network: null })
      .where(isAmong(db, 'id', sessionIdsOf(items)))
      .execute(),
};
