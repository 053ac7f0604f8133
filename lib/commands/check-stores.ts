import { existsSync } from 'node:fs';
import { sql } from 'kysely';
import Sqlite from 'libsql';
import { createLog } from '@/lib/base/log';
import { randomToken } from '@/lib/base/tokens';
import { openPostgres } from '@/lib/db/postgres';
import { sqlitePath } from '@/lib/db/sqlite';
import { RedisStore } from '@/lib/live/redis-store';
import type { RedisAddress } from '@/lib/settings/redis-url';
import type { Settings } from '@/lib/settings/settings';
import { fail, type Finding, ok, reasonOf } from './findings';

// None of these migrates: a check must change nothing.

function checkSqlite(path: string): Finding {
  if (!existsSync(path)) return ok(`SQLite will be made at ${path}.`);
  const file = new Sqlite(path);
  try {
    const [verdict] = file.prepare('pragma quick_check').pluck().all();
    return verdict === 'ok'
      ? ok(`SQLite at ${path} is sound.`)
      : fail(`SQLite at ${path} is damaged: ${String(verdict)}`);
  } catch (error) {
    return fail(`SQLite at ${path} cannot be read: ${reasonOf(error)}`);
  } finally {
    file.close();
  }
}

function checkPostgres(url: string): Promise<Finding> {
  const db = openPostgres(url, 'prompt', () => undefined);
  return sql`select 1`
    .execute(db)
    .then(() => ok('PostgreSQL answers.'))
    .catch((error: unknown) => fail(`PostgreSQL at DATABASE_URL does not answer: ${reasonOf(error)}`))
    .finally(() => db.destroy());
}

async function checkRedis(setting: string, address: RedisAddress): Promise<Finding> {
  let connectionError: unknown;
  // Why a connection failed shows only in the log.
  const log = Object.assign(createLog('silent'), {
    error: ({ err }: { err: unknown }) => void (connectionError ??= err),
  });
  const store = await RedisStore.open(address, { log, onFailure: () => undefined });
  const id = `doctor:${randomToken()}`;
  try {
    await store.create(id, { version: 1 }, 5000);
    await store.swap(id, { version: 2 }, 5000);
    return ok(`Redis at ${setting} stores records and runs scripts.`);
  } catch (error) {
    return fail(`Redis at ${setting} does not work: ${reasonOf(connectionError ?? error)}`);
  } finally {
    await store.close();
  }
}

export async function checkStores({
  DATABASE_URL,
  DATA_DIR,
  REDIS_URL,
  REDIS_STANDBY_URL,
}: Settings): Promise<Finding[]> {
  const findings = [DATABASE_URL === undefined ? checkSqlite(sqlitePath(DATA_DIR)) : await checkPostgres(DATABASE_URL)];
  for (const [setting, address] of Object.entries({ REDIS_URL, REDIS_STANDBY_URL })) {
    if (address) findings.push(await checkRedis(setting, address));
  }
  return findings;
}
