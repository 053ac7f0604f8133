// The secrets in what the console stores are sealed under SECRET, so that neither the database nor a backup has them.

import { sealUnderEach, unsealAny } from '@/lib/platform/base/stored-seals';
import type { StoredSettingRow } from '@/lib/platform/db/tables';
import { SERVICE_SETTINGS } from '@/lib/platform/settings/service-settings';

export type Fields = Record<string, unknown>;

/** A webhook's URL may hold a secret in its query or user-info. */
const SECRET_FIELDS: Partial<Record<StoredSettingRow['kind'], string[]>> = {
  providers: ['client_secret'],
  webhooks: ['url', 'secret'],
  settings: SERVICE_SETTINGS.filter(({ secret }) => secret).map(({ name }) => name),
};

export interface OpenedRow extends StoredSettingRow {
  /** Undefined for damaged text. */
  fields?: Fields;
  /** `lost` when no SECRET opens its secrets, and `stale` when they should be sealed anew. */
  seal?: 'lost' | 'stale';
}

/** The text to store. */
export async function sealFields(kind: StoredSettingRow['kind'], fields: Fields, secrets: string[]): Promise<string> {
  const names = (SECRET_FIELDS[kind] ?? []).filter((name) => fields[name] !== undefined);
  if (names.length === 0) return JSON.stringify(fields);
  const storedSecrets = Object.fromEntries(names.map((name) => [name, fields[name]]));
  const plain = Object.entries(fields).filter(([name]) => !names.includes(name));
  return JSON.stringify({ ...Object.fromEntries(plain), sealed: await sealUnderEach({ storedSecrets }, secrets) });
}

function parsed(text: string): Fields | undefined {
  try {
    return { ...(JSON.parse(text) as Fields) };
  } catch {
    return undefined;
  }
}

export async function openRow(row: StoredSettingRow, secrets: string[]): Promise<OpenedRow> {
  const stored = parsed(row.value);
  if (!stored || !Array.isArray(stored.sealed)) return { ...row, fields: stored };
  const { sealed, ...plain } = stored;
  const opened = await unsealAny<{ storedSecrets: Fields }>((sealed as unknown[]).map(String), secrets);
  if (!opened?.data.storedSecrets) return { ...row, fields: plain, seal: 'lost' };
  return { ...row, fields: { ...plain, ...opened.data.storedSecrets }, seal: opened.isStale ? 'stale' : undefined };
}
