import { type Actor, audit } from '@/lib/core/audit/audit';
import type { Database } from '@/lib/platform/db/tables';
import type { KeyView } from '@/lib/shared/delivery-api-types';
import { Problem } from '@/lib/shared/problem';
import { knownFrom, NOT_YET } from './key-states';
import { type Key, keyRing, type KeyRing, type KeyStores, newKeys, readKeys, saveKeys } from './key-store';

export interface Rotation {
  /** Does not wait until every client can be expected to know the next key. */
  now?: boolean;
  /** Forgets every key, the standby too, since whoever has one may have all. Tokens signed so far stop verifying. */
  leaked?: boolean;
}

const kidOf = ({ halves }: Key): string => halves.publicJwk.kid;

function nextKey({ keys, standby }: KeyRing): Key {
  return keys.findLast(({ state, opens }) => opens && state === 'scheduled') ?? standby;
}

/** False when another operator has just done so. Its time is later than the signing key's, whatever the clocks say. */
async function promote(db: Database, ring: KeyRing, at: number): Promise<boolean> {
  const { id, signsFrom } = nextKey(ring);
  const { numUpdatedRows } = await db
    .updateTable('signing_keys')
    .set({ signs_from: Math.max(at, ring.signer.signsFrom + 1) })
    .where((where) => where.and({ id, signs_from: signsFrom }))
    .executeTakeFirstOrThrow();
  return numUpdatedRows > 0;
}

async function replaceEveryKey(stores: KeyStores, actor: Actor): Promise<void> {
  const keys = await readKeys(stores);
  const rows = await newKeys(stores.settings, keys, true);
  await stores.db.transaction().execute(async (transaction) => {
    await transaction.deleteFrom('signing_keys').execute();
    await saveKeys(transaction, rows);
    await audit(transaction, actor, 'key.rotated', undefined, { leaked: true, deleted: keys.map(kidOf) });
  });
}

/** While a rotation is scheduled, another changes nothing, unless it is for `now`. */
export async function rotateKey(stores: KeyStores, actor: Actor, { now, leaked }: Rotation = {}): Promise<void> {
  if (leaked) return replaceEveryKey(stores, actor);
  const ring = await keyRing(stores);
  const next = nextKey(ring);
  const at = now ? Date.now() : Math.max(Date.now(), knownFrom(next, ring.signer));
  await stores.db.transaction().execute(async (transaction) => {
    if (!(await promote(transaction, ring, Math.min(at, next.signsFrom)))) return;
    await audit(transaction, actor, 'key.rotated', { name: kidOf(next) }, { signs_from: new Date(at).toISOString() });
  });
  // The new standby's time to become known begins now.
  await keyRing(stores);
}

/** At once: it is no longer published, nor accepted in a hint. If it was signing, the next key takes over. */
export async function deleteKey(stores: KeyStores, actor: Actor, kid: string): Promise<void> {
  const ring = await keyRing(stores);
  const key = ring.keys.find((one) => kidOf(one) === kid);
  if (!key) throw new Problem('not_found', 'No signing key has that kid.');
  await stores.db.transaction().execute(async (transaction) => {
    if (key === ring.signer) await promote(transaction, ring, Date.now());
    await transaction.deleteFrom('signing_keys').where('id', '=', key.id).execute();
    await audit(transaction, actor, 'key.deleted', { name: kid });
  });
  await keyRing(stores);
}

const timeOf = (ms = 0): string | null => (ms === 0 || ms === NOT_YET ? null : new Date(ms).toISOString());

export async function listKeys(stores: KeyStores): Promise<KeyView[]> {
  return (await keyRing(stores)).keys.map((key) => ({
    kid: kidOf(key),
    state: key.state,
    sealed: true,
    opens: key.opens,
    created_at: timeOf(key.createdAt),
    signs_from: timeOf(key.signsFrom),
    published_until: timeOf(key.publishedUntil),
  }));
}
