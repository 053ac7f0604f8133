// What the console makes, in the database.

import { hashToken, randomToken } from '@/lib/platform/base/tokens';
import type { Database, StoredSettingRow } from '@/lib/platform/db/tables';
import type { Settings } from '@/lib/platform/settings/settings';
import { type Kind, merge } from './merge';
import { type Fields, type OpenedRow, openRow, sealFields } from './sealed-fields';

/** There is one brand, under this name. */
export const THE_BRAND = 'brand';

export interface Stored {
  name: string;
  /** As it was given. */
  value: Fields;
}

export async function storedOf(db: Database, { SECRET }: Settings, kind: Kind): Promise<OpenedRow[]> {
  const rows = await db.selectFrom('stored_settings').selectAll().where('kind', '=', kind).execute();
  return Promise.all(rows.map((row) => openRow(row, SECRET)));
}

/** A kind that has secrets needs SECRET. */
export async function store(
  db: Database,
  kind: StoredSettingRow['kind'],
  { name, value }: Stored,
  secrets: string[] = [],
): Promise<void> {
  const change = { value: await sealFields(kind, value, secrets), stamp: randomToken() };
  await db
    .insertInto('stored_settings')
    .values({ kind, name, ...change })
    .onConflict((conflict) => conflict.columns(['kind', 'name']).doUpdateSet(change))
    .execute();
}

/** Invalidates whatever was issued under this client id so far. */
export function registerAnew(transaction: Database, clientId: string): Promise<void> {
  return store(transaction, 'app_generations', { name: hashToken(clientId), value: {} });
}

/** False when there was none. Call it in a transaction. */
export async function unstore(transaction: Database, kind: Kind, name: string): Promise<boolean> {
  const { numDeletedRows } = await transaction
    .deleteFrom('stored_settings')
    .where((where) => where.and({ kind, name }))
    .executeTakeFirstOrThrow();
  if (numDeletedRows === 0n) return false;
  if (kind === 'apps') await registerAnew(transaction, name);
  return true;
}

interface Loads {
  /** Absent before the first load. */
  stamps?: string;
  begun: number;
  applied: number;
  stale?: OpenedRow[];
}

// On the settings themselves, because each bundle has its own copy of this module.
const LOADS = Symbol.for('scanpass.stored-loads');

const stampsOf = (rows: { stamp: string }[]): string =>
  rows
    .map(({ stamp }) => stamp)
    .sort()
    .join();

/** Brings `settings.config` up to date. With no change it is one small query. */
export async function applyStored(db: Database, settings: Settings & { [LOADS]?: Loads }): Promise<void> {
  const loads = (settings[LOADS] ??= { begun: 0, applied: 0 });
  const number = ++loads.begun;
  const isChanged = stampsOf(await db.selectFrom('stored_settings').select('stamp').execute()) !== loads.stamps;
  const sealed = isChanged && (await db.selectFrom('stored_settings').selectAll().orderBy('name').execute());
  const rows = sealed && (await Promise.all(sealed.map((row) => openRow(row, settings.SECRET))));
  // A slow load must not bring back what a later one has seen go, such as an old secret.
  if (number < loads.applied) return;
  loads.applied = number;
  if (!rows || stampsOf(rows) === loads.stamps) return;
  loads.stamps = stampsOf(rows);
  loads.stale = rows.filter(({ seal }) => seal === 'stale');
  Object.assign(settings, merge(settings, rows));
}

/** Seals anew what the last load found under a former SECRET. The stamps stay, since nothing has changed. */
export async function resealStored(db: Database, settings: Settings & { [LOADS]?: Loads }): Promise<void> {
  const stale = settings[LOADS]?.stale ?? [];
  for (const { kind, name, value, fields = {} } of stale) {
    await db
      .updateTable('stored_settings')
      .set({ value: await sealFields(kind, fields, settings.SECRET) })
      .where((where) => where.and({ kind, name, value }))
      .execute();
  }
  stale.length = 0;
}
