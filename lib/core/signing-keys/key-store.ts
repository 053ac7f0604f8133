import { createPrivateKey, type KeyObject } from 'node:crypto';
import { calculateJwkThumbprint, exportJWK, generateKeyPair, type JWK } from 'jose';
import { sealUnderEach, unsealAny } from '@/lib/platform/base/stored-seals';
import { prepared } from '@/lib/platform/db/prepared';
import type { Database, SigningKeyRow } from '@/lib/platform/db/tables';
import type { Services } from '@/lib/platform/services/services';
import type { Settings } from '@/lib/platform/settings/settings';
import { type KeyTimes, NOT_YET, type WithState, withStates } from './key-states';

async function sealKey(signingKey: JWK, secrets: string[]): Promise<string> {
  return JSON.stringify(await sealUnderEach({ signingKey }, secrets));
}

/** Undefined when no secret opens it. */
async function unsealKey(stored: string, secrets: string[]): Promise<{ key: JWK; isStale: boolean } | undefined> {
  const opened = await unsealAny<{ signingKey: JWK }>(JSON.parse(stored) as string[], secrets);
  return opened?.data.signingKey && { key: opened.data.signingKey, isStale: opened.isStale };
}

export const SIGNING_ALGORITHM = 'RS256';

export type KeyStores = Pick<Services, 'db' | 'settings'> & Partial<Pick<Services, 'log'>>;

interface Halves {
  publicJwk: JWK & { kid: string };
  /** Absent when SECRET does not open it. */
  secret?: { jwk: JWK; key: KeyObject };
  isStale: boolean;
  seals: string;
}

export type Key = WithState<KeyTimes & { halves: Halves }>;

export interface KeyRing {
  keys: Key[];
  signer: Key;
  secret: NonNullable<Halves['secret']>;
  standby: Key;
}

const publicHalf = ({ kty, use, kid = '', alg, e, n }: JWK): Halves['publicJwk'] => ({ kty, use, kid, alg, e, n });

const allRows = prepared((db) => db.selectFrom('signing_keys').selectAll());
const openedKeys = new WeakMap<Settings, Map<string, Halves>>();

async function open(settings: Settings, { jwk: text, seals }: SigningKeyRow): Promise<Halves> {
  const opened = openedKeys.get(settings) ?? new Map<string, Halves>();
  openedKeys.set(settings, opened);
  const known = opened.get(text);
  if (known && (known.secret || known.seals === seals)) return known;

  const whole = await unsealKey(seals, settings.SECRET);
  const secret = whole && { jwk: whole.key, key: createPrivateKey({ key: whole.key, format: 'jwk' }) };
  const halves = { publicJwk: publicHalf(JSON.parse(text) as JWK), secret, isStale: whole?.isStale ?? false, seals };
  opened.set(text, halves);
  return halves;
}

async function resealIfDue({ db, settings }: KeyStores, { id, halves }: Key): Promise<void> {
  const { secret, isStale, seals } = halves;
  if (!secret || !isStale) return;
  await db
    .updateTable('signing_keys')
    .set({ seals: await sealKey(secret.jwk, settings.SECRET) })
    .where('id', '=', id)
    .where('seals', '=', seals)
    .execute();
  halves.isStale = false;
}

/** Always read from the database, so that all nodes publish, sign with and forget a key at the same moment. */
export async function readKeys(stores: KeyStores): Promise<Key[]> {
  const found = [];
  for (const row of (await allRows(stores.db, {})).rows) {
    const halves = await open(stores.settings, row);
    found.push({
      id: row.id,
      createdAt: row.created_at,
      signsFrom: row.signs_from,
      opens: halves.secret !== undefined,
      halves,
    });
  }
  const keys = withStates(found, Date.now());
  for (const key of keys) {
    await resealIfDue(stores, key).catch((err: unknown) => stores.log?.warn({ err }, 'Resealing a signing key failed'));
  }
  return keys;
}

/** Rows to follow the given keys: a standby, and with `signs` also one that signs at once. */
export async function newKeys({ SECRET }: Settings, keys: Key[], signs: boolean): Promise<SigningKeyRow[]> {
  const firstId = Math.max(0, ...keys.map(({ id }) => id)) + 1;
  const now = Date.now();
  const rows = (signs ? [now, NOT_YET] : [NOT_YET]).map(async (signs_from, index) => {
    const bare = await exportJWK((await generateKeyPair(SIGNING_ALGORITHM, { extractable: true })).privateKey);
    const key = { ...bare, kid: await calculateJwkThumbprint(bare), alg: SIGNING_ALGORITHM, use: 'sig' };
    const seals = await sealKey(key, SECRET);
    return { id: firstId + index, jwk: JSON.stringify(publicHalf(key)), seals, created_at: now, signs_from };
  });
  return Promise.all(rows);
}

/** Of nodes that race, the first one's are kept. */
export async function saveKeys(db: Database, rows: SigningKeyRow[]): Promise<void> {
  await db
    .insertInto('signing_keys')
    .values(rows)
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

const making = new WeakMap<Settings, Promise<void>>();

async function makeMissing({ db, settings, log }: KeyStores, keys: Key[], signs: boolean): Promise<void> {
  if (signs && keys.length > 0) {
    log?.error('SECRET opens no signing key, so a new one is made. The others are kept: their own SECRET opens them');
  }
  await saveKeys(db, await newKeys(settings, keys, signs));
}

/** Makes what is missing: on first use, and when SECRET opens none of the stored keys. */
export async function keyRing(stores: KeyStores): Promise<KeyRing> {
  return completed(stores, await readKeys(stores));
}

async function completed(stores: KeyStores, keys: Key[]): Promise<KeyRing> {
  const signer = keys.find(({ state }) => state === 'signing');
  const standby = keys.find(({ state }) => state === 'standby');
  if (signer?.halves.secret && standby) return { keys, signer, secret: signer.halves.secret, standby };

  const { settings } = stores;
  if (!making.has(settings)) {
    making.set(
      settings,
      makeMissing(stores, keys, !signer).finally(() => making.delete(settings)),
    );
  }
  await making.get(settings);
  return keyRing(stores);
}

/** So that keys are resealed, and a standby is published, also while nothing is signed. */
export async function maintainKeys(stores: KeyStores): Promise<void> {
  const keys = await readKeys(stores);
  if (keys.length > 0) await completed(stores, keys);
}
