// Converts the rows of earlier releases. Each rule is spelt out here, so that it stays as it is when the running code changes.

import { hash } from 'node:crypto';
import ipaddr from 'ipaddr.js';
import { type Kysely, type RawBuilder, sql } from 'kysely';
import { sealUnderEach } from '@/lib/platform/base/stored-seals';
import type { Upgrade } from './upgrade';

type Db = Kysely<unknown>;
type Step = (db: Db, upgrade: Upgrade) => Promise<unknown>;

const YEAR_MS = 365 * 86_400_000;
const ROWS_AT_ONCE = 500;

const sha256 = (text: string): string => hash('sha256', text, 'base64url');
const rowsOf = async <Row>(db: Db, query: RawBuilder<Row>): Promise<Row[]> => (await query.execute(db)).rows;

/**
 * Makes a column NOT NULL, with a default. `value` reads the former column as `old`, and is null where the default is right.
 * A new column takes its place, because SQLite cannot give an existing one a default, and PostgreSQL then rewrites few rows.
 */
function notNull(path: string, type: string, usual: number | string, value = 'old'): Record<string, Step> {
  const [table, column] = path.split('.');
  const literal = typeof usual === 'string' ? `'${usual}'` : usual;
  const statements = [
    `alter table ${table} rename column ${column} to old`,
    `alter table ${table} add column ${column} ${type} not null default ${literal}`,
    `update ${table} set ${column} = ${value} where ${value} != ${literal}`,
    `alter table ${table} drop column old`,
  ];
  return { [path]: inSql(...statements) };
}

function inSql(...statements: string[]): Step {
  return async (db) => {
    for (const statement of statements) await sql.raw(statement).execute(db);
  };
}

const normalized = (name: string): string =>
  name
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .normalize('NFKC')
    .toLowerCase()
    .normalize('NFKC')
    .trim();

/** An account whose name then is, or was, another's gets a number. Apps that know people by name must not mix them up. */
const normalizeUsernames: Step = async (db, { report }) => {
  const users = await rowsOf<{ id: string; username: string }>(
    db,
    sql`select id, username from users where octet_length(username) > length(username) order by created_at + 0, id`,
  );
  const deleted = await rowsOf<{ name: string }>(
    db,
    sql`select coalesce(target, actor) as name from audit where action in ('user.deleted', 'account.deleted')`,
  );
  const gone = new Set(deleted.map(({ name }) => name));
  for (const name of [...gone].filter((name) => normalized(name) !== name)) {
    await sql`insert into kept_names values (${sha256(normalized(name))}) on conflict do nothing`.execute(db);
  }
  const isFree = async (name: string, isOwn: boolean): Promise<boolean> => {
    // Migration 011 reserved an account's own name for it.
    const holders = sql`select 1 from users where username = ${name} or id = ${name}
      union all select 1 from kept_names where hash = ${isOwn ? '' : sha256(name)}`;
    return name !== '' && !gone.has(name) && (await rowsOf(db, holders)).length === 0;
  };
  for (const { id, username } of users) {
    const own = normalized(username);
    if (own === username) continue;
    let name = own;
    for (let number = 2; !(await isFree(name, name === own)); number++) name = `${own || 'user'}-${number}`;
    await sql`update users set username = ${name} where id = ${id}`.execute(db);
    if (name !== own) report(`The account ${id} now signs in as "${name}", since "${own}" is not free. Tell its user.`);
  }
};

/** Migration 007 took each sign-in's IP address for its network, which is right only for a public IPv4 address. */
const nameNetworks: Step = async (db) => {
  await sql`update activity set network = null where network is not null and via in ('reverse', 'paired')`.execute(db);
  const isOwnNetwork = sql`network = activity.address and (network like '%:%' or substr(network, 1, 3) in ('10.', '127', '172', '192'))`;
  const found = await rowsOf<{ network: string }>(db, sql`select distinct network from activity where ${isOwnNetwork}`);
  const pairs = found.flatMap(({ network: address }) => {
    const range = ipaddr.isValid(address) ? ipaddr.parse(address).range() : undefined;
    let network = address;
    if (range === 'loopback') network = 'loopback';
    else if (range === 'private') network = address.replace(/\d+$/, '0');
    else if (range && address.includes(':')) {
      network = `${ipaddr.IPv6.networkAddressFromCIDR(`${address}/64`).toString()}/64`;
    }
    return network === address ? [] : [sql`(${address}, ${network})`];
  });
  if (pairs.length === 0) return;
  await sql`create table networks (old text primary key, new text)`.execute(db);
  while (pairs.length > 0) await sql`insert into networks values ${sql.join(pairs.splice(-ROWS_AT_ONCE))}`.execute(db);
  await sql`update activity set network = (select networks.new from networks where networks.old = network)
    where ${isOwnNetwork} and exists (select 1 from networks where networks.old = network)`.execute(db);
  await sql`drop table networks`.execute(db);
};

/** A time in `notify_at` marked a back-channel logout that was pending. */
const queueLogouts: Step = async (db) => {
  const pending = sql`app_logins where notify_at is not null`;
  const now = Date.now();
  for (const login of await rowsOf<{ client_id: string }>(
    db,
    sql`select session_id, client_id, user_id from ${pending}`,
  )) {
    const payload = JSON.stringify(login);
    await sql`insert into outbox (id, kind, receiver, payload, attempts, created_at, due_at)
      values (${sha256(payload)}, 'logout', ${`logout:${login.client_id}`}, ${payload}, 0, ${now}, ${now})`.execute(db);
  }
  await sql`delete from ${pending}`.execute(db);
  await sql`drop index app_logins_by_notify_at`.execute(db);
  for (const column of ['notify_at', 'attempts']) await sql`alter table app_logins drop ${sql.id(column)}`.execute(db);
};

/** Format 1 kept a grant for years. Now it ends with its last token. */
const shortenGrants: Step = (db) =>
  sql`update oauth_records set expires_at = coalesce((select max(token.expires_at) from oauth_records token
      where token.grant_id = oauth_records.grant_id and token.id != oauth_records.id), 0)
    where expires_at > ${Date.now() + YEAR_MS} and id like 'Grant:%'`.execute(db);

/** `jwk` held the whole key. */
export async function sealKeys(db: Db, secrets: string[], table = 'signing_keys'): Promise<void> {
  const keys = sql.id(table);
  for (const { id, jwk } of await rowsOf<{ id: number; jwk: string }>(
    db,
    sql`select id, jwk from ${keys} where seals is null`,
  )) {
    const signingKey = JSON.parse(jwk) as Record<string, string>;
    const publicHalf = JSON.stringify(signingKey, ['kty', 'use', 'kid', 'alg', 'e', 'n']);
    const seals = JSON.stringify(await sealUnderEach({ signingKey }, secrets));
    await sql`update ${keys} set jwk = ${publicHalf}, seals = ${seals} where id = ${id}`.execute(db);
  }
}

const STEPS: Record<string, Step> = {
  usernames: normalizeUsernames,
  // A user can only choose a picture that we serve. WeChat's union id is a second name of one identity.
  // Entra's URL answers only to its user's access token.
  pictures: inSql(
    `update users set avatar_source = 'provider' where avatar_source is null and avatar not like '/%' and (
      select count(distinct issuer) from identities where user_id = users.id and link_id is null and issuer != 'wechat') <= 1`,
    `update users set avatar = '/api/avatars/' || substr(id, 1, 8) || '.svg' where avatar like 'https://%/me/photo/%value'`,
  ),
  'users.username_withheld': inSql('alter table users drop column username_withheld'),
  ...notNull('users.remedies', 'integer', 0),
  ...notNull('users.network_mails', 'integer', 1),
  ...notNull('sessions.void_generation', 'integer', 0, 'coalesce(old, lowest_generation)'),
  ...notNull('sessions.lowest_generation', 'integer', 0),
  // Only the device grant opened a session with no cookie.
  ...notNull(
    'sessions.has_cookie',
    'integer',
    1,
    `coalesce(old, case when client_id is not null and exists (
      select 1 from oauth_records where session_id = sessions.id and payload like '%"gty":"device_code%') then 0 end)`,
  ),
  // Nobody knows how near the devices of such a QR login were.
  ...notNull(
    'sessions.far_from',
    'text',
    '[]',
    `coalesce(old, case when via in ('qr', 'reverse', 'paired') then '["in doubt"]' end)`,
  ),
  networks: nameNetworks,
  logouts: queueLogouts,
  grants: shortenGrants,
  'signing keys': (db, { secrets }) => sealKeys(db, secrets),
  'signing_keys.seals': inSql('alter table signing_keys alter column seals set not null'),
  ...notNull('signing_keys.created_at', 'bigint', 0),
  ...notNull('signing_keys.signs_from', 'bigint', 0),
};

export async function up(db: Db, upgrade: Upgrade): Promise<void> {
  const steps = Object.entries(STEPS);
  for (const [index, [name, step]] of steps.entries()) {
    upgrade.report(`Converting old data, step ${index + 1} of ${steps.length}: ${name}`);
    await step(db, upgrade);
  }
}
