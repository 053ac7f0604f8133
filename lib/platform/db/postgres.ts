import { Kysely, PostgresDialect, type PostgresPoolClient } from 'kysely';
import pg from 'pg';
import { unavailable } from '@/lib/shared/problem';
import type { Database, Tables } from './tables';

const POOL_SIZE = 10;
// Short enough that a request which meets a hung server is answered within 2 s.
const REQUEST_TIMEOUT_MS = 1500;
const PATIENT_CONNECT_MS = 10_000;
// SQLSTATE classes that say "not now": connection, read-only standby, deadlock, resources, shutdown.
const PASSING_STATES = /^(08|25006|40|53|57)/;

// Times are bigints, which pg gives as text by default. They fit a number.
const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.INT8, Number);

/** Turns every failure that is the server's or the network's into the `unavailable` Problem. */
async function connect(pool: pg.Pool, onFailure: () => void): Promise<PostgresPoolClient> {
  const fail = (cause: unknown): never => {
    onFailure();
    throw unavailable('database', cause);
  };
  const client = await pool.connect().catch(fail);
  let breakage: unknown;
  const query = async (text: string, values: unknown[]): Promise<unknown> => {
    // The rollback after a timeout must not wait for a timeout of its own.
    if (breakage) throw unavailable('database', breakage);
    try {
      return await client.query(text, values);
    } catch (error) {
      if (error instanceof pg.DatabaseError && !PASSING_STATES.test(error.code ?? '')) throw error;
      return fail((breakage = error));
    }
  };
  return { query, release: () => client.release(breakage !== undefined) } as PostgresPoolClient;
}

/** pg checks the certificate and its name in each of these modes, but warns at length that it will stop doing so. */
function withPlainSslMode(url: string): string {
  return /[?&]uselibpqcompat=/.test(url)
    ? url
    : url.replace(/(?<=[?&]sslmode=)(prefer|require|verify-ca)(?=&|$)/, 'verify-full');
}

/** A `patient` handle has no time limit on queries, for migrations, sweeps and backups. */
export function openPostgres(url: string, pace: 'prompt' | 'patient', onFailure: () => void): Database {
  const pool = new pg.Pool({
    connectionString: withPlainSslMode(url),
    types,
    max: POOL_SIZE,
    keepAlive: true,
    connectionTimeoutMillis: pace === 'prompt' ? REQUEST_TIMEOUT_MS : PATIENT_CONNECT_MS,
    query_timeout: pace === 'prompt' ? REQUEST_TIMEOUT_MS : undefined,
  });
  // Without listeners, a server that goes away would end this process. Whoever uses the connection next hears of it.
  pool.on('error', onFailure).on('connect', (client) => client.on('error', () => undefined));
  const dialect = new PostgresDialect({ pool: { connect: () => connect(pool, onFailure), end: () => pool.end() } });
  return new Kysely<Tables>({ dialect });
}
