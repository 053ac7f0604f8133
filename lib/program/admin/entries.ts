// Apps, scenes and the brand are kept alike: in scanpass.yaml, where they are read-only, or by the console.

import { z } from 'zod';
import { type Actor, audit } from '@/lib/core/audit/audit';
import type { Call } from '@/lib/platform/http/call';
import { type Answer, noContent } from '@/lib/platform/http/respond';
import {
  applyStored,
  isDeclared,
  type Kind,
  store,
  type Stored,
  storedOf,
  unstore,
} from '@/lib/platform/stored/stored-settings';
import type { EntrySource } from '@/lib/shared/admin-wire';
import { Problem } from '@/lib/shared/problem';

const NOUNS: Record<Kind, string> = { apps: 'app', scenes: 'scene', brand: 'brand' };

/** Fields for the answer that describes an entry. */
export const entrySource = { source: z.enum(['file', 'console']), hides_stored: z.boolean() };

/** Gives, for an entry's name, where it comes from. */
export async function sourcesOf({ services }: Call, kind: Kind): Promise<(name: string) => EntrySource> {
  const stored = new Set((await storedOf(services.db, kind)).map(({ name }) => name));
  return (name) => {
    const inFile = isDeclared(services.settings, kind, name);
    return { source: inFile ? 'file' : 'console', hides_stored: inFile && stored.has(name) };
  };
}

export function requireEditable({ services }: Call, kind: Kind, name: string): void {
  if (!isDeclared(services.settings, kind, name)) return;
  throw new Problem('declared_in_file', `scanpass.yaml declares this ${NOUNS[kind]}, so it is changed there.`);
}

/** `entry.value` has passed its schema. It holds on this node at once, and on the others within seconds. */
export async function saveEntry(call: Call<Actor>, kind: Kind, entry: Stored, detail?: object): Promise<void> {
  const { db, settings } = call.services;
  requireEditable(call, kind, entry.name);
  await db.transaction().execute(async (transaction) => {
    await store(transaction, kind, entry);
    await audit(transaction, call.caller, `${NOUNS[kind]}.saved`, { name: entry.name }, detail);
  });
  await applyStored(db, settings);
}

export async function deleteEntry(call: Call<Actor>, kind: Kind, name: string): Promise<Answer> {
  const { db, settings } = call.services;
  requireEditable(call, kind, name);
  await db.transaction().execute(async (transaction) => {
    if (!(await unstore(transaction, kind, name))) {
      throw new Problem('not_found', `The console has stored no such ${NOUNS[kind]}.`);
    }
    await audit(transaction, call.caller, `${NOUNS[kind]}.deleted`, { name });
  });
  await applyStored(db, settings);
  return noContent();
}
