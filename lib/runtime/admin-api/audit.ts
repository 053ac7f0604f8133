import { z } from 'zod';
import { normalizeUsername } from '@/lib/core/accounts/schemas';
import { findUserByName } from '@/lib/core/accounts/users';
import { actionsInAudit, deletedAccountsNamed, type Filter, searchAudit } from '@/lib/core/audit/search';
import { findUserByEmail, normalizeEmail } from '@/lib/core/mail/addresses/emails';
import { locatedAt } from '@/lib/core/session/view';
import { searchUsers } from '@/lib/core/user-admin/search';
import { DAY_MS } from '@/lib/platform/base/time';
import type { AuditRow } from '@/lib/platform/db/tables';
import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, json } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import type { Services } from '@/lib/platform/services/services';
import { type AuditEntry, type AuditPage, auditPage } from '@/lib/shared/audit-api-types';
import { exportAudit } from './audit-export';
import { ADMIN } from './guard';
import { cursorOf, queryCursor, queryNumber, queryText, readQuery } from './query';

const [DEFAULT_ROWS, MOST_ROWS] = [50, 500];
const AN_ID = /^([\da-f-]{36}$|(app|provider|gate):)/;

const moment = z.union(
  [z.iso.date(), z.iso.datetime({ offset: true })],
  'must be a day or a time, such as 2026-12-20 or 2026-12-20T09:30:00Z',
);

const filterQuery = z.object({
  action: queryText.optional(),
  account: queryText.optional(),
  from: moment.optional(),
  to: moment.optional(),
});

const pageQuery = filterQuery.extend({
  limit: queryNumber(1, MOST_ROWS).optional(),
  cursor: queryCursor.optional(),
});

const FILTERS = {
  action: 'One action, such as session.signed_in',
  account: "An account's id, username, email or display name, or any name that the log gives an actor or a target",
  from: 'A day in UTC or an RFC 3339 time',
  to: 'A day in UTC, which is included, or an RFC 3339 time, which is not',
};

/** A name may have been that of deleted accounts too. What is no name is taken for an id. */
async function accountsCalled(services: Services, text: string): Promise<string[]> {
  const { db } = services;
  const username = normalizeUsername(text);
  const living = [await findUserByName(db, username), await findUserByEmail(db, normalizeEmail(text))].filter(
    (user) => user !== undefined,
  );
  const byDisplayName =
    living.length > 0
      ? []
      : (await searchUsers(services, text)).users.filter(({ nick }) => normalizeUsername(nick) === username);
  const deleted = await deletedAccountsNamed(db, [username, text]);
  return [...new Set([text, ...[...living, ...byDisplayName].map(({ id }) => id), ...deleted])];
}

async function filterOf(
  { services }: Call,
  { action, account, from, to }: z.output<typeof filterQuery>,
): Promise<Filter> {
  const text = account?.trim();
  return {
    action,
    accountIds: text === undefined ? undefined : await accountsCalled(services, text),
    name: AN_ID.test(text ?? '') ? undefined : text,
    from: from === undefined ? undefined : Date.parse(from),
    before: to === undefined ? undefined : Date.parse(to) + (to.includes('T') ? 0 : DAY_MS),
  };
}

export function entryOf(call: Call, row: AuditRow): AuditEntry {
  return {
    id: row.id,
    at: new Date(row.at).toISOString(),
    action: row.action,
    actor: { name: row.actor, id: row.actor_id ?? undefined },
    target: row.target === null ? undefined : { name: row.target, id: row.target_id ?? undefined },
    ...(row.address !== null && { address: row.address, ...locatedAt(call, row.address) }),
    detail: row.detail === null ? undefined : (JSON.parse(row.detail) as AuditEntry['detail']),
  };
}

async function listAudit(call: Call): Promise<HttpResponse> {
  const { db, settings, places } = call.services;
  const { cursor, limit = DEFAULT_ROWS, ...asked } = readQuery(call, pageQuery);
  const rows = await searchAudit(db, await filterOf(call, asked), limit + 1, cursor);
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  const page: AuditPage = {
    entries: rows.slice(0, limit).map((row) => entryOf(call, row)),
    next_cursor: last && cursorOf(last),
    kept_days: settings.AUDIT_DAYS,
    actions: await actionsInAudit(db),
    credits: places.credits,
  };
  return json(page);
}

export const AUDIT_ROUTES = {
  listAudit: route({
    call: 'GET /api/admin/audit',
    summary: 'Read the audit log, newest first',
    action: 'administer',
    guard: ADMIN,
    query: {
      ...FILTERS,
      limit: `Entries in a page, up to ${MOST_ROWS} (default: ${DEFAULT_ROWS})`,
      cursor: 'The next_cursor of the page before',
    },
    handle: listAudit,
    responses: { 200: auditPage },
  }),
  exportAudit: route({
    call: 'GET /api/admin/audit.csv',
    summary: 'Export the audit log for a spreadsheet',
    action: 'administer',
    guard: ADMIN,
    query: FILTERS,
    async handle(call) {
      const asked = readQuery(call, filterQuery);
      return exportAudit(call, await filterOf(call, asked), asked);
    },
    responses: { 200: 'text/csv' },
  }),
} satisfies RouteTable;
