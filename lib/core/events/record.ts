import { auditAccount } from '@/lib/core/audit/account-events';
import { type Actor, audit } from '@/lib/core/audit/audit';
import { emit } from '@/lib/core/webhooks/emit';
import { randomToken } from '@/lib/platform/base/tokens';
import { prepared } from '@/lib/platform/db/prepared';
import type { ActivityRow, Database } from '@/lib/platform/db/tables';
import type { RequestContext } from '@/lib/platform/http/context';
import { deviceOf } from '@/lib/platform/http/device';
import { messageType } from '@/lib/platform/outbox/message-types';
import { type Stores, withTransaction } from '@/lib/platform/services/transaction';
import type { Settings } from '@/lib/platform/settings/settings';
import type { Via } from '@/lib/shared/api-types';
import {
  type ActivityKind,
  type Column,
  type EventName,
  type EventRow,
  EVENTS,
  type Events,
} from '@/lib/shared/events';
import { Problem } from '@/lib/shared/problem';

interface ActivityFacts {
  userId: string;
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
  /** When the entry describes a screen, and the account acted from elsewhere. */
  phoneAddress?: string;
}

/** `detail` holds no secret. Without one, the audit log describes the device of an entry in the activity. */
export type AuditFacts<By> = { userId: string; detail?: object } & (By extends 'operator'
  ? { operator: Actor; accountName: string }
  : { address: string });

type Asked<Entry, Key extends string> = Entry extends Record<Key, (facts: infer Facts) => unknown> ? Facts : unknown;

/** What the columns of an event's row need to know. */
type Facts<Row> = (Row extends { activity: object } ? ActivityFacts : unknown) &
  (Row extends { audit: { by: infer By } } ? AuditFacts<By> : unknown) &
  (Row extends { mail: infer Mail } ? Asked<Mail, 'when'> & Asked<Mail, 'payload'> : unknown) &
  (Row extends { webhook: infer Hook } ? Asked<Hook, 'when'> & Asked<Hook, 'data'> & { userId: string } : unknown);

type AnyFacts = ActivityFacts & AuditFacts<'operator'>;

export const sendsMail = ({ SMTP_URL }: Settings): boolean => SMTP_URL !== undefined;

/** For a request whose whole purpose is a mail. */
export function requireMail({ services }: RequestContext): void {
  if (sendsMail(services.settings)) return;
  throw new Problem('not_found', 'This service sends no mail, because SMTP_URL is not set. Ask the operator.');
}

/** The facts of what the visitor has just done to an account. */
export function doneBy({ headers, address }: RequestContext, userId: string): ActivityFacts {
  return { userId, device: deviceOf(headers), address };
}

export function changedFields<Fields extends object>(before: NoInfer<Fields>, after: Fields): string[] {
  return Object.keys(after).filter((name) => after[name as keyof Fields] !== before[name as keyof Fields]);
}

const insertActivity = prepared((db, row: ActivityRow) => db.insertInto('activity').values(row));

async function addActivity(db: Database, kind: ActivityKind, facts: ActivityFacts): Promise<void> {
  const { id = randomToken(), userId, device, address, via, network, area, parentId, choice, item, sessionId } = facts;
  await insertActivity(db, {
    id,
    user_id: userId,
    kind,
    via: via ?? null,
    device,
    address,
    network: network ?? null,
    area: area ?? null,
    parent_id: parentId ?? null,
    replaced_id: null,
    stay_network: choice?.network ?? null,
    stay: choice ? Number(choice.stay) : null,
    item: item ?? null,
    session_id: sessionId ?? null,
    at: Date.now(),
  });
}

function addAudit(db: Database, { action, by }: Column<'audit'>, facts: AnyFacts, hasDevice: boolean): Promise<void> {
  const { userId, operator, accountName, via, device, address, phoneAddress, detail } = facts;
  if (by === 'operator') return audit(db, operator, action, { id: userId, name: accountName }, detail);
  const shown = phoneAddress === undefined ? { via, device } : { screen: device, screen_address: address };
  const occasion = { userId, address: phoneAddress ?? address };
  return auditAccount[by](db, occasion, action, detail ?? (hasDevice ? shown : undefined));
}

/** One event, once for each set of facts. Returns the ids of its webhooks in the outbox, where they wait for `holdMs`. */
export async function recordEvents<Name extends EventName>(
  stores: Stores,
  name: Name,
  occasions: Facts<Events[Name]>[],
  holdMs?: number,
): Promise<string[]> {
  const { db, settings } = stores;
  const row: { [Key in keyof EventRow]?: Column<Key> } = EVENTS[name];
  // All rows in one commit, which is one wait for the disk.
  if (!db.isTransaction && Object.keys(row).length > 1) {
    return withTransaction(stores, (within) => recordEvents(within, name, occasions, holdMs));
  }
  const { activity, mail, webhook } = row;
  // The signature has matched the facts to this row.
  const all = occasions as never[];
  const dueFor = (entry: EventRow['mail' | 'webhook']): never[] => all.filter((facts) => entry?.when?.(facts) ?? true);
  for (const facts of all) {
    if (activity) await addActivity(db, 'as' in activity ? activity.as : (name as ActivityKind), facts);
    if (row.audit) await addAudit(db, row.audit, facts, activity !== undefined);
  }
  if (mail && sendsMail(settings)) await messageType(mail.kind).postAll(db, dueFor(mail).map<object>(mail.payload));
  if (!webhook) return [];
  const told = dueFor(webhook).map((facts) => ({ user_id: (facts as AnyFacts).userId, ...webhook.data(facts) }));
  return emit(stores, webhook.type, told, holdMs);
}

/** Does all that the event's row says. Call it in the transaction that causes the event. */
export async function recordEvent<Name extends EventName>(
  stores: Stores,
  name: Name,
  facts: Facts<Events[Name]>,
): Promise<void> {
  await recordEvents(stores, name, [facts]);
}
