// Makes a database of this release from whatever an operator gives as a backup, or says why it is none.

import { createReadStream, createWriteStream } from 'node:fs';
import { rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { legacyHookDecode } from '@exodus/bytes/encoding-lite.js';
import { sql } from 'kysely';
import { type ErrorHints, reasonOf } from '@/lib/platform/base/error-hints';
import { linesOf, restoreBackup, SQLITE_MAGIC } from './backup';
import { migrate, MIGRATIONS, type Upgrade } from './migrate';
import { openSqlite } from './sqlite';
import { sizeOf, sqlitePath } from './sqlite-files';
import { isWithoutWal } from './sqlite-stale-wal';
import type { Database } from './tables';

// https://www.sqlite.org/fileformat2.html#the_database_header
const [HEADER_BYTES, PAGE_SIZE_OFFSET, PAGE_COUNT_OFFSET] = [100, 16, 28];

/** By their first bytes, in hex. */
const OTHER_FILES: ErrorHints = [
  [/^$/, 'The backup is empty.'],
  [
    /^1f8b/,
    'The backup is compressed with gzip. Unpack it first, or pipe it from "gunzip -c" to "scanpass restore -".',
  ],
  [/^(504b0304|28b52ffd|fd377a58|425a68)/, 'The backup is compressed. Unpack it first.'],
  [
    /^(5047444d50|2d2d(0d)?0a2d2d20506f7374677265)/,
    'This is a file of pg_dump. Load it into a spare database, and restore what "scanpass export" makes of that.',
  ],
];

function requireWholeLength(header: Buffer, size: number): void {
  const hasHeader = header.length === HEADER_BYTES;
  if (hasHeader && size >= header.readUInt16BE(PAGE_SIZE_OFFSET) * header.readUInt32BE(PAGE_COUNT_OFFSET)) return;
  throw new Error(`The backup is cut short: it ends after ${size} bytes.`);
}

async function requireSoundAndOurs(db: Database): Promise<void> {
  const [first] = (await sql<{ integrity_check: string }>`pragma integrity_check(1)`.execute(db)).rows;
  if (first?.integrity_check !== 'ok') throw new Error('database disk image is malformed');
  const firstMigration = sql`select 1 from kysely_migration where name = ${Object.keys(MIGRATIONS)[0]}`;
  if ((await firstMigration.execute(db).catch(() => undefined))?.rows.length) return;
  throw new Error(
    "This SQLite database has none of Scanpass's tables. If it was copied with a -wal file, keep that beside it.",
  );
}

async function fromSqlite(folder: string, header: Buffer, upgrade: Upgrade, wal?: string): Promise<void> {
  const path = sqlitePath(folder);
  // A plain copy of a server that ran or crashed has its newest writes there.
  if (wal !== undefined && sizeOf(wal) > 0 && !isWithoutWal(path)) {
    await writeFile(`${path}-wal`, createReadStream(wal), { mode: 0o600 });
  } else requireWholeLength(header, sizeOf(path));
  try {
    const db = await openSqlite(folder);
    await requireSoundAndOurs(db)
      .then(() => migrate(db, upgrade))
      .finally(() => db.destroy());
  } catch (cause) {
    const reason = reasonOf(cause);
    if (/malformed|not a database|file format/.test(reason)) throw new Error('The backup is damaged.', { cause });
    if (/newer Scanpass/.test(reason)) throw new Error('The backup was made by a newer Scanpass.', { cause });
    throw cause;
  }
}

async function fromExport(folder: string, file: string, upgrade: Upgrade): Promise<void> {
  const db = await openSqlite(folder);
  await migrate(db, upgrade)
    .then(() => restoreBackup(db, linesOf(createReadStream(file)), upgrade))
    .finally(() => db.destroy());
}

/** Leaves a sound, migrated SQLite database in the empty `folder`. `wal` is where the backup's write-ahead log would be. */
export async function unpackBackup(folder: string, bytes: Readable, upgrade: Upgrade, wal?: string): Promise<void> {
  const copy = join(folder, 'backup');
  await pipeline(bytes, createWriteStream(copy, { mode: 0o600, flush: true }));
  const header = await buffer(createReadStream(copy, { end: HEADER_BYTES - 1 }));
  if (header.toString('latin1').startsWith(SQLITE_MAGIC)) {
    await rename(copy, sqlitePath(folder));
    return fromSqlite(folder, header, upgrade, wal);
  }
  if (/^\s*\{/.test(legacyHookDecode(header))) return fromExport(folder, copy, upgrade);
  const [, cause] = OTHER_FILES.find(([start]) => start.test(header.toString('hex'))) ?? [];
  throw new Error(cause ?? 'This is neither an SQLite database nor a file of "scanpass export".');
}
