// Accounts by the million, written straight into the database: sign-ups would hash passwords for hours.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { sealData } from 'iron-session';
import { sql } from 'kysely';
import { signCookie } from '../../lib/integrations/forward-auth/session-cookie';
import { openDatabase } from '../../lib/platform/db/open';
import { openAt } from '../../lib/tooling/testing/earlier-database';
import { GUARDED, SECRET } from './servers';

const DAY_MS = 86_400_000;
const FIRST = 100_000_000;
const idOf = (number, length) => `(${FIRST} + ${number}) || '${'x'.repeat(length - 9)}'`;

/** With `schema`, it is the database of that earlier release. */
export async function withDatabase({ env, cwd }, work, schema = undefined) {
  const DATA_DIR = join(cwd, 'data');
  mkdirSync(DATA_DIR, { recursive: true });
  const where = { DATABASE_URL: env.DATABASE_URL, DATA_DIR };
  const database = await (schema ? openAt(where, schema) : openDatabase(where));
  const run = (db) => work(async (text) => (await sql.raw(text).execute(db)).rows);
  return database
    .connection()
    .execute(run)
    .finally(() => database.destroy());
}

/** With `due`, every tenth session and activity row is one for the cleanup job, scattered over its table and its index. */
export function seedAccounts(stores, { accounts, sessions, activity = 0, due = false, schema }) {
  const isPostgres = Boolean(stores.env.DATABASE_URL);
  const numbers = (count) =>
    isPostgres
      ? `generate_series(0::bigint, ${count - 1}) as numbers(n)`
      : `(with recursive numbers(n) as (select 0 union all select n + 1 from numbers where n < ${count - 1}) select n from numbers)`;
  const now = Date.now();
  const within = (spanMs) => `${now} - n * 7919 % ${spanMs}`;
  const ageing = (days, recentMs) =>
    `case when ${due} and n % 10 = 9 then ${within(DAY_MS)} - cast(${days * DAY_MS} as bigint) else ${within(recentMs)} end`;

  const seed = async (run) => {
    // Indexes are built afterwards, which is many times quicker.
    const indexes = await run(
      isPostgres
        ? `select indexname as name, indexdef as sql from pg_indexes where indexname like '%\\_by\\_%' and schemaname = 'public'`
        : `select name, sql from sqlite_master where type = 'index' and sql is not null`,
    );
    for (const { name } of indexes) await run(`drop index ${name}`);
    await run(isPostgres ? 'set session_replication_role = replica' : 'pragma foreign_keys = off');
    await run(`
      insert into users (id, username, nick, avatar, created_at)
      select ${idOf('n', 36)}, 'user' || (${FIRST} + n), 'User ' || n, '/api/avatars/pattern.svg', ${within(90 * DAY_MS)}
      from ${numbers(accounts)}`);
    await run(`
      insert into sessions (id, user_id, via, device, address, generation, graces, created_at, renewed_at, last_used_at)
      select ${idOf('n', 22)}, ${idOf(`n / ${sessions}`, 36)}, 'password', 'Chrome · Windows', '127.0.0.1', 1, '{}',
        ${now}, ${now}, ${ageing(31, 60_000)}
      from ${numbers(accounts * sessions)}`);
    if (activity > 0) {
      await run(`
        insert into activity (id, user_id, kind, via, device, address, at)
        select ${idOf('n', 22)}, ${idOf(`n / ${activity}`, 36)}, 'signed_in', 'qr', 'Chrome · Windows', '127.0.0.1',
          ${ageing(91, 80 * DAY_MS)}
        from ${numbers(accounts * activity)}`);
    }
    for (const index of indexes) await run(index.sql);
    for (const job of isPostgres ? ['vacuum analyze', 'checkpoint'] : []) await run(job);
  };
  return withDatabase(stores, seed, schema);
}

/** Puts every account in the group that the guarded site allows. */
export function seedStaff(stores) {
  return withDatabase(stores, (run) =>
    run(`insert into memberships (user_id, name, vouched_at) select id, 'staff', created_at from users`),
  );
}

const sessionIdOf = (number) => String(FIRST + number).padEnd(22, 'x');

/** The Cookie header that the seeded session with this number has on the guarded site. */
export function gateCookieOf(number) {
  return `__Host-scanpass_gate=${signCookie([SECRET], 'enter', { origin: GUARDED, app: {} }, { sessionId: sessionIdOf(number), generation: 1 })}`;
}

const sealed = new Map();

/** The Cookie header of the seeded session with this number. */
export async function cookieOf(number) {
  const ticket = { id: sessionIdOf(number), generation: 1, branch: 'seeded' };
  if (!sealed.has(number)) sealed.set(number, await sealData(ticket, { password: SECRET, ttl: 0 }));
  return `scanpass_session=${sealed.get(number)}`;
}

export async function cookiesOf(count) {
  const cookies = [];
  while (cookies.length < count) cookies.push(await cookieOf(cookies.length));
  return cookies;
}
