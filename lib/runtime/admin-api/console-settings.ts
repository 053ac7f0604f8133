// Apps, scenes, the brand, providers and webhooks are kept alike: in scanpass.yaml, where they are read-only, or by the console.

import { z } from 'zod';
import { type Actor, audit } from '@/lib/core/audit/audit';
import { isDeclared, type Kind, NOUNS } from '@/lib/platform/console-settings/merge';
import type { Fields, OpenedRow } from '@/lib/platform/console-settings/sealed-fields';
import { applyStored, store, storedOf, unstore } from '@/lib/platform/console-settings/stored-settings';
import { advisoryLock } from '@/lib/platform/db/dialect';
import type { Database } from '@/lib/platform/db/tables';
import type { Call } from '@/lib/platform/http/context';
import { requireCurrent, withEtag } from '@/lib/platform/http/etags';
import { type HttpResponse, json, noContent } from '@/lib/platform/http/respond';
import { entryId } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';
import type { EntrySource } from '@/lib/shared/admin-api-types';
import { Problem } from '@/lib/shared/problem';

export function sourceOf(settings: Settings, kind: Kind, name: string): EntrySource {
  const inFile = isDeclared(settings, kind, name);
  return { source: inFile ? 'file' : 'console', hides_stored: inFile && settings.storedStamps.has(`${kind}/${name}`) };
}

/** With all that any node has stored by now. */
export async function freshSettings({ services: { db, settings } }: Call): Promise<Settings> {
  await applyStored(db, settings);
  return settings;
}

/** One entry with its ETag. */
export function entryAnswer(settings: Settings, kind: Kind, name: string, view: object | undefined): HttpResponse {
  if (!view) throw new Problem('not_found', `There is no such ${NOUNS[kind]}.`);
  return withEtag(json(view), isDeclared(settings, kind, name) ? 'file' : settings.storedStamps.get(`${kind}/${name}`));
}

export function requireEditable({ services }: Call, kind: Kind, name: string): void {
  if (!isDeclared(services.settings, kind, name)) return;
  throw new Problem('declared_in_file', `scanpass.yaml declares this ${NOUNS[kind]}, so it is changed there.`);
}

/** Changes take turns, on all nodes. One holds on this node at once, and on the others within seconds. */
export async function changeStored(
  { services }: Call,
  kind: Kind,
  change: (transaction: Database, rows: OpenedRow[]) => Promise<void>,
): Promise<void> {
  const { db, settings } = services;
  await db.transaction().execute(async (transaction) => {
    await advisoryLock(transaction, 'stored settings');
    await change(transaction, await storedOf(transaction, settings, kind));
  });
  await applyStored(db, settings);
}

export interface Change {
  transaction: Database;
  /** Absent for a new entry. */
  before?: Fields;
  others: OpenedRow[];
}

function isUnreadable({ storedWarnings, storedStamps }: Settings, { kind, name, stamp }: OpenedRow): boolean {
  const isWarnedOf = storedWarnings.some((one) => one.unreadable && one.kind === kind && one.name === name);
  return isWarnedOf && storedStamps.get(`${kind}/${name}`) === stamp;
}

function changeEntry(call: Call, kind: Kind, name: string, change: (change: Change) => Promise<void>): Promise<void> {
  requireEditable(call, kind, name);
  return changeStored(call, kind, (transaction, rows) => {
    const stored = rows.find((one) => one.name === name);
    // No list shows an unreadable entry, so making one of its name replaces it.
    const isReplaced =
      stored && call.headers.get('if-none-match') === '*' && isUnreadable(call.services.settings, stored);
    const row = isReplaced ? undefined : stored;
    requireCurrent(call.headers, row?.stamp);
    return change({ transaction, before: row && (row.fields ?? {}), others: rows.filter((one) => one !== stored) });
  });
}

/** `valueIn` gives what has passed the entry's schema. No other change comes between what it reads and the save. */
export function saveEntry(
  call: Call<Actor>,
  kind: Kind,
  name: string,
  valueIn: (change: Change) => Fields | Promise<Fields>,
  detail?: object,
): Promise<void> {
  return changeEntry(call, kind, name, async (change) => {
    await store(change.transaction, kind, { name, value: await valueIn(change) }, call.services.settings.SECRET);
    await audit(change.transaction, call.caller, `${NOUNS[kind]}.saved`, { name }, detail);
  });
}

export async function deleteEntry(
  call: Call<Actor>,
  kind: Kind,
  name: string,
  alongside?: (transaction: Database, name: string, before?: Fields) => Promise<void>,
): Promise<HttpResponse> {
  await changeEntry(call, kind, name, async ({ transaction, before }) => {
    if (!(await unstore(transaction, kind, name))) {
      throw new Problem('not_found', `The console has stored no such ${NOUNS[kind]}.`);
    }
    await alongside?.(transaction, name, before);
    await audit(transaction, call.caller, `${NOUNS[kind]}.deleted`, { name });
  });
  return noContent();
}

/** The id in a provider's or a webhook's path. */
export const idParam = z.object({ id: entryId.max(64, 'may have 64 characters at most') });
