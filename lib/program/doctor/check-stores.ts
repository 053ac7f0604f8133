import { existsSync } from 'node:fs';
import { sql } from 'kysely';
import { explain, reasonOf } from '@/lib/platform/base/advice';
import { createLog } from '@/lib/platform/base/log';
import { openPostgres } from '@/lib/platform/db/postgres';
import { POSTGRES_ADVICE } from '@/lib/platform/db/postgres-advice';
import { findSchema } from '@/lib/platform/db/postgres-schema';
import { sqlitePath, unwritableFiles } from '@/lib/platform/db/sqlite';
import type { Database } from '@/lib/platform/db/tables';
import { checkWritable } from '@/lib/platform/db/writable';
import { SAME_SERVER } from '@/lib/platform/live/mirrored-store';
import { REDIS_ADVICE } from '@/lib/platform/live/redis-advice';
import { RedisStore } from '@/lib/platform/live/redis-store';
import type { Settings } from '@/lib/platform/settings/settings';
import { fail, type Finding, ok, warn } from './findings';
import { readAside } from './read-aside';

// None of these migrates: a check must change nothing.

// Enough keys to reach every server of a small cluster.
const REDIS_KEYS = 32;

async function checkSqlite(dataDir: string): Promise<Finding> {
  const path = sqlitePath(dataDir);
  const unwritable = unwritableFiles(dataDir);
  if (unwritable) return fail(unwritable);
  if (!existsSync(path)) return ok(`SQLite will be made at ${path}.`);
  try {
    // Only `main`: the temporary table that takes the answer is half made meanwhile.
    const query = "select * from pragma_quick_check(null, 'main')";
    const [first] = await readAside<{ quick_check: string }>(path, query);
    const verdict = first?.quick_check;
    return verdict === 'ok'
      ? ok(`SQLite at ${path} is sound.`)
      : fail(`SQLite at ${path} is damaged: ${String(verdict)}`);
  } catch (error) {
    return fail(`SQLite at ${path} cannot be read: ${reasonOf(error)}`);
  }
}

async function checkCanCreate(db: Database): Promise<void> {
  const trial = await db.startTransaction().execute();
  await sql`create table scanpass_doctor ()`.execute(trial).finally(() =>
    trial
      .rollback()
      .execute()
      .catch(() => undefined),
  );
}

async function checkPostgres(url: string): Promise<Finding> {
  const db = openPostgres(url, 'prompt', () => undefined);
  try {
    await ((await findSchema(db)).isInUse ? checkWritable(db) : checkCanCreate(db));
    const { rows } = await sql<{ server_encoding: string }>`show server_encoding`.execute(db);
    const encoding = rows[0]?.server_encoding;
    return encoding === 'UTF8' || encoding === 'SQL_ASCII'
      ? ok('PostgreSQL answers, and takes writes.')
      : warn(`PostgreSQL stores text as ${encoding}, so names in other scripts will fail. Use a UTF8 database.`);
  } catch (error) {
    return fail(`PostgreSQL at DATABASE_URL cannot be used: ${explain(error, POSTGRES_ADVICE)}`);
  } finally {
    await db.destroy();
  }
}

async function checkRedis(setting: string, store: RedisStore): Promise<Finding> {
  try {
    for (let key = 0; key < REDIS_KEYS; key++) await store.check(`doctor:${key}`);
    return ok(`Redis at ${setting} stores records, runs scripts and passes messages.`);
  } catch (error) {
    return fail(`Redis at ${setting} does not work: ${explain(error, REDIS_ADVICE)}`);
  }
}

async function checkRedises({ REDIS_URL, REDIS_STANDBY_URL }: Settings): Promise<Finding[]> {
  const watchers = { log: createLog('silent'), onFailure: () => undefined };
  const [primary, standby] = await Promise.all(
    [REDIS_URL, REDIS_STANDBY_URL].map(async (address) => address && RedisStore.open(address, watchers)),
  );
  const findings = [
    primary && (await checkRedis('REDIS_URL', primary)),
    standby && (await checkRedis('REDIS_STANDBY_URL', standby)),
    standby && (await primary?.sharesDataWith(standby)) ? fail(SAME_SERVER) : undefined,
  ];
  await Promise.all([primary?.close(), standby?.close()]);
  return findings.filter((finding) => finding !== undefined);
}

export async function checkStores(settings: Settings): Promise<Finding[]> {
  const { DATABASE_URL, DATA_DIR } = settings;
  const database = await (DATABASE_URL === undefined ? checkSqlite(DATA_DIR) : checkPostgres(DATABASE_URL));
  return [database, ...(await checkRedises(settings))];
}
