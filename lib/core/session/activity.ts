import { auditOwner, auditVisitor } from '@/lib/core/audit/account-events';
import { DAY_MS, secondsSince } from '@/lib/platform/base/time';
import { randomToken } from '@/lib/platform/base/tokens';
import { prepared } from '@/lib/platform/db/prepared';
import type { ActivityRow, Database } from '@/lib/platform/db/tables';
import type { RequestContext } from '@/lib/platform/http/context';
import { deviceOf } from '@/lib/platform/http/device';
import type { ActivityKind, ActivityView, Via } from '@/lib/shared/api-types';

export const KEEP_ACTIVITY_MS = 90 * DAY_MS;
const SHOWN_OF_EACH_KIND = 10;

interface Source {
  /** A sign-in has that of its session. */
  id?: string;
  device: string;
  address: string;
  via?: Via;
  parentId?: string | null;
  network?: string;
  area?: string;
  /** Whether the user chose to stay signed in on that network. */
  choice?: { network: string; stay: boolean };
  /** What was added, and by which session. */
  item?: string;
  sessionId?: string | null;
  /** For the audit log, in place of the device. */
  detail?: object;
  /** An operator did it, and the audit log has an entry of theirs. */
  byOperator?: true;
  /** When the entry describes a screen, and the account acted from elsewhere. */
  phoneAddress?: string;
}

/** Each kind's action in the audit log, and whether the account itself is known to have acted. */
const AUDITED: Record<ActivityKind, [action: string, write: typeof auditOwner]> = {
  signed_in: ['session.signed_in', auditOwner],
  wrong_password: ['session.wrong_password', auditVisitor],
  cookie_reused: ['session.cookie_reused', auditVisitor],
  login_cancelled: ['login.refused', auditOwner],
  wrong_number: ['login.wrong_number', auditOwner],
  password_changed: ['account.password_changed', auditOwner],
  email_changed: ['account.email_changed', auditOwner],
  recovered: ['account.recovered', auditOwner],
  way_added: ['account.way_added', auditOwner],
  way_removed: ['account.way_removed', auditOwner],
  device_revoked: ['session.revoked', auditOwner],
  others_revoked: ['session.others_revoked', auditOwner],
  secured: ['account.secured', auditOwner],
};

const insert = prepared((db, row: ActivityRow) => db.insertInto('activity').values(row));

/** For the account's own page, and for the audit log, whose rows outlast the account. */
export async function recordActivity(db: Database, userId: string, kind: ActivityKind, source: Source): Promise<void> {
  // Both rows in one commit, which is one wait for the disk.
  if (!db.isTransaction) {
    return db.transaction().execute((transaction) => recordActivity(transaction, userId, kind, source));
  }
  const { id = randomToken(), device, address, via, network, area, choice, item, sessionId, phoneAddress } = source;
  const row: ActivityRow = {
    id,
    user_id: userId,
    kind,
    via: via ?? null,
    device,
    address,
    network: network ?? null,
    area: area ?? null,
    parent_id: source.parentId ?? null,
    replaced_id: null,
    stay_network: choice?.network ?? null,
    stay: choice ? Number(choice.stay) : null,
    item: item ?? null,
    session_id: sessionId ?? null,
    at: Date.now(),
  };
  await insert(db, row);
  if (source.byOperator) return;
  const [action, write] = AUDITED[kind];
  const detail = phoneAddress === undefined ? { via, device } : { screen: device, screen_address: address };
  await write(db, { userId, address: phoneAddress ?? address }, action, source.detail ?? detail);
}

/** The newest few of each kind, so that a run of wrong passwords cannot push a warning out of sight. */
export async function recentActivity(db: Database, userId: string): Promise<ActivityView[]> {
  const ranked = db
    .selectFrom('activity')
    .selectAll()
    .select(({ fn }) =>
      fn
        .agg<number>('row_number')
        .over((over) => over.partitionBy('kind').orderBy('at', 'desc'))
        .as('place'),
    )
    .where('user_id', '=', userId);
  const rows = await db
    .selectFrom(ranked.as('ranked'))
    .select(['id', 'kind', 'via', 'device', 'address', 'at'])
    .where('place', '<=', SHOWN_OF_EACH_KIND)
    .orderBy('at', 'desc')
    .execute();
  return rows.map(({ at, ...entry }) => ({ ...entry, seconds_ago: secondsSince(at) }));
}

/** For what the visitor has just done. */
export function sourceOf({ headers, address }: RequestContext): Source {
  return { device: deviceOf(headers), address };
}
