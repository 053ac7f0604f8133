// A backup is JSON lines: a header, one [table, row] for each row, and a count by which a cut file gives itself away.

import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js';
import { CompiledQuery, sql } from 'kysely';
import { z } from 'zod';
import { isPostgres } from './dialect';
import { MIGRATIONS, QUIETLY, runMigrations, type Upgrade } from './migrate';
import { PAGE_ROWS, pagesOf, type Row } from './pagination';
import type { Database, Tables } from './tables';

/** For filling empty tables. SQLite builds an index afterwards many times quicker than it keeps one up. */
async function withoutIndexes<Result>(transaction: Database, work: () => Promise<Result>): Promise<Result> {
  if (isPostgres(transaction)) return work();
  const { rows: indexes } = await sql<{ name: string; definition: string }>`
    select name, sql as definition from sqlite_master where type = 'index' and sql is not null`.execute(transaction);
  for (const { name } of indexes) await sql`drop index ${sql.id(name)}`.execute(transaction);
  const result = await work();
  for (const { definition } of indexes) await sql.raw(definition).execute(transaction);
  return result;
}

const FORMAT = 1;

/** Each table with its primary key, parents first. */
export const KEYS: Record<keyof Tables, string[]> = {
  users: ['id'],
  identities: ['issuer', 'subject'],
  pictures: ['id'],
  activity: ['id'],
  sessions: ['id'],
  oauth_records: ['id'],
  app_logins: ['session_id', 'client_id'],
  signing_keys: ['id'],
  memberships: ['user_id', 'name'],
  passkeys: ['id'],
  stored_settings: ['kind', 'name'],
  audit: ['id'],
  daily_counts: ['day', 'kind', 'app', 'scene', 'outcome'],
  links: ['id'],
  outbox: ['id'],
  kept_names: ['hash'],
  last_logins: ['app'],
};

const TABLES = Object.keys(KEYS) as (keyof Tables)[];

type OnRows = (total: number) => void;

const headerLine = z.object({ scanpass_backup: z.number(), schema: z.string(), secret_fingerprint: z.string() });
const rowLine = z.tuple([z.enum(Object.keys(KEYS)), z.record(z.string(), z.union([z.string(), z.number(), z.null()]))]);
const lastLine = z.object({ rows: z.number() });

/** Writes one moment of the database, however it changes meanwhile. Returns the number of rows. */
export function writeBackup(
  db: Database,
  secretFingerprint: string,
  write: (text: string) => Promise<unknown>,
  onRows?: OnRows,
): Promise<number> {
  const snapshot = db.transaction().setIsolationLevel('repeatable read').setAccessMode('read only');
  const line = (value: unknown): string => `${JSON.stringify(value)}\n`;

  return snapshot.execute(async (transaction) => {
    await write(
      line({ scanpass_backup: FORMAT, schema: Object.keys(MIGRATIONS).at(-1), secret_fingerprint: secretFingerprint }),
    );
    let rows = 0;
    for (const [table, key] of Object.entries(KEYS)) {
      for await (const page of pagesOf(transaction, table as keyof Tables, key)) {
        await write(page.map((row) => line([table, row])).join(''));
        rows += page.length;
        onRows?.(rows);
      }
    }
    await write(line({ rows }));
    return rows;
  });
}

export const SQLITE_MAGIC = 'SQLite format 3\0';

/** PowerShell's ">" saves as UTF-16. */
export async function* linesOf(bytes: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let unfinished = '';
  for await (const chunk of bytes) {
    if (!decoder && chunk.toString('latin1', 0, SQLITE_MAGIC.length) === SQLITE_MAGIC) {
      throw new Error('This is an SQLite database, as "scanpass backup" writes. Give it to "scanpass restore".');
    }
    decoder ??= new TextDecoder(getBOMEncoding(chunk) ?? 'utf-8', { fatal: true });
    const lines = (unfinished + decoder.decode(chunk, { stream: true })).split('\n');
    unfinished = lines.pop() ?? '';
    yield* lines;
  }
  yield unfinished;
}

async function* parseLines(
  lines: AsyncIterable<string>,
): AsyncGenerator<{ value: unknown; number: number }, undefined> {
  let number = 0;
  for await (const text of lines) {
    number += 1;
    if (text.trim() === '') continue;
    try {
      yield { value: JSON.parse(text), number };
    } catch {
      throw new Error(`Line ${number} of the backup is not JSON.`);
    }
  }
}

function readHeader(value: unknown): z.output<typeof headerLine> {
  const header = headerLine.safeParse(value).data;
  if (!header) throw new Error('This is not a backup made by "scanpass export".');
  if (header.scanpass_backup > FORMAT || !(header.schema in MIGRATIONS)) {
    throw new Error('The backup was made by a newer Scanpass.');
  }
  return header;
}

async function insertRows(db: Database, lines: ReturnType<typeof parseLines>, onRows?: OnRows): Promise<number> {
  let [table, columns, rows] = ['', '', 0];
  const batch: Row[] = [];
  const flush = async (): Promise<unknown> => batch[0] && insertPage(db, table, Object.keys(batch[0]), batch.splice(0));

  for await (const { value, number } of lines) {
    if (!Array.isArray(value) && lastLine.safeParse(value).data?.rows === rows) return flush().then(() => rows);
    const entry = rowLine.safeParse(value).data;
    if (!entry) throw new Error(`Line ${number} of the backup is damaged, or lines before it are missing.`);
    const itsColumns = Object.keys(entry[1]).join();
    if (entry[0] !== table || itsColumns !== columns || batch.length === PAGE_ROWS) await flush();
    [table, columns] = [entry[0], itsColumns];
    batch.push(entry[1]);
    rows += 1;
    onRows?.(rows);
  }
  throw new Error('The backup is cut short: its last line is missing.');
}

async function deleteEveryRow(transaction: Database): Promise<void> {
  for (const table of TABLES.toReversed()) await transaction.deleteFrom(table).execute();
}

/** All or nothing. The rows go into the schema that they were made with, and are migrated from there. */
export function restoreBackup(
  db: Database,
  text: AsyncIterable<string>,
  upgrade: Upgrade,
  onRows?: OnRows,
): Promise<{ rows: number; secretFingerprint: string }> {
  return db.transaction().execute(async (transaction) => {
    const lines = parseLines(text);
    const header = readHeader((await lines.next()).value?.value);
    if (await transaction.selectFrom('users').select('id').limit(1).executeTakeFirst()) {
      throw new Error('The database already has accounts. Import into an empty one.');
    }
    const earlier = Object.entries(MIGRATIONS);
    const later = earlier.splice(earlier.findIndex(([name]) => name === header.schema) + 1);
    // A server that has already run on the empty database may have made a key, begun sign-ins and counted codes.
    await deleteEveryRow(transaction);
    if (later.length > 0) {
      for (const table of TABLES.toReversed()) await transaction.schema.dropTable(table).execute();
      await runMigrations(transaction, earlier, QUIETLY);
    }
    const rows = await withoutIndexes(transaction, () => insertRows(transaction, lines, onRows));
    await runMigrations(transaction, later, upgrade);
    return { rows, secretFingerprint: header.secret_fingerprint };
  });
}

/** For a table of our own only. It is several times quicker than Kysely's builder. Returns how many rows were inserted. */
export async function insertPage(
  db: Database,
  table: string,
  columns: string[],
  page: object[],
  ending = '',
): Promise<number> {
  let count = 0;
  const mark = isPostgres(db) ? (): string => `$${++count}` : (): string => '?';
  const marks = page.map(() => `(${columns.map(mark).join()})`);
  const values = page.flatMap((row) => columns.map((column) => (row as Row)[column]));
  const names = columns.map((column) => `"${column.replaceAll('"', '""')}"`);
  const text = `insert into "${table}" (${names.join()}) values ${marks.join()} ${ending}`;
  return Number((await db.executeQuery(CompiledQuery.raw(text, values))).numAffectedRows);
}

/** Gives PostgreSQL the rows of another database, all or nothing. From before `openSource` runs, others can only read. */
export function replaceRows(db: Database, openSource: () => Promise<Database>): Promise<void> {
  return db.transaction().execute(async (transaction) => {
    await sql`lock table ${sql.join(TABLES.map((table) => sql.id(table)))} in exclusive mode`.execute(transaction);
    const source = await openSource();
    try {
      await deleteEveryRow(transaction);
      for (const table of TABLES) {
        for await (const page of pagesOf(source, table, KEYS[table])) {
          await insertPage(transaction, table, Object.keys(page[0] ?? {}), page);
        }
      }
    } finally {
      await source.destroy();
    }
  });
}
