// What the console makes lives in the database. It passes the same schemas as scanpass.yaml, and joins it in
// `settings.config`, so no other code knows the difference. On a clash the file wins.

import type { z } from 'zod';
import { randomToken } from '@/lib/platform/base/tokens';
import type { Database, StoredSettingRow } from '@/lib/platform/db/tables';
import { brandSchema } from '@/lib/platform/settings/brand-schema';
import { appSchema, type Config } from '@/lib/platform/settings/config-schema';
import { sceneSchema } from '@/lib/platform/settings/scene-schema';
import type { Settings } from '@/lib/platform/settings/settings';

export type Kind = StoredSettingRow['kind'];

/** There is one brand, under this name. */
export const THE_BRAND = 'brand';

export interface Stored {
  name: string;
  /** As it was given. */
  value: Record<string, unknown>;
}

export function isDeclared({ declared }: Settings, kind: Kind, name: string): boolean {
  if (kind === 'brand') return declared.brand !== undefined;
  return kind === 'apps' ? declared.apps.some((app) => app.client_id === name) : Object.hasOwn(declared.scenes, name);
}

export async function storedOf(db: Database, kind: Kind): Promise<Stored[]> {
  const rows = await db
    .selectFrom('stored_settings')
    .select(['name', 'value'])
    .where('kind', '=', kind)
    .orderBy('name')
    .execute();
  return rows.map(({ name, value }) => ({ name, value: JSON.parse(value) as Stored['value'] }));
}

export async function store(db: Database, kind: Kind, { name, value }: Stored): Promise<void> {
  const change = { value: JSON.stringify(value), stamp: randomToken() };
  await db
    .insertInto('stored_settings')
    .values({ kind, name, ...change })
    .onConflict((conflict) => conflict.columns(['kind', 'name']).doUpdateSet(change))
    .execute();
}

/** False when there was none. */
export async function unstore(db: Database, kind: Kind, name: string): Promise<boolean> {
  const { numDeletedRows } = await db
    .deleteFrom('stored_settings')
    .where((where) => where.and({ kind, name }))
    .executeTakeFirstOrThrow();
  return numDeletedRows > 0;
}

async function merged(db: Database, settings: Settings): Promise<Config> {
  // One that this release cannot read was stored by a newer node. It is left out, and stays stored.
  const usable = async <Entry>(kind: Kind, schema: z.ZodType<Entry>): Promise<[string, Entry][]> =>
    (await storedOf(db, kind)).flatMap(({ name, value }) => {
      const { data } = schema.safeParse(value);
      return data === undefined || isDeclared(settings, kind, name) ? [] : [[name, data] as [string, Entry]];
    });
  const { declared } = settings;
  return {
    ...declared,
    apps: [...declared.apps, ...(await usable('apps', appSchema)).map(([, app]) => ({ ...app, secretIsHashed: true }))],
    scenes: { ...declared.scenes, ...Object.fromEntries(await usable('scenes', sceneSchema)) },
    brand: declared.brand ?? (await usable('brand', brandSchema))[0]?.[1],
  };
}

// On the settings themselves, because each bundle has its own copy of this module.
const LOADED = Symbol.for('scanpass.stored-stamps');

/** Brings `settings.config` up to date, and says whether it changed. With no change it is one small query. */
export async function applyStored(db: Database, settings: Settings & { [LOADED]?: string }): Promise<boolean> {
  const rows = await db.selectFrom('stored_settings').select('stamp').orderBy('stamp').execute();
  const stamps = rows.map(({ stamp }) => stamp).join();
  if (stamps === (settings[LOADED] ?? '')) return false;
  // Both at once. If a slower load overwrites a newer one, its stamps are stale too, and the next call mends it.
  Object.assign(settings, { config: await merged(db, settings), [LOADED]: stamps });
  return true;
}
