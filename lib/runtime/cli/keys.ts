import { BY_COMMAND } from '@/lib/core/audit/audit';
import { listKeys, rotateKey, type Rotation } from '@/lib/core/signing-keys/key-rotation';
import { NOT_YET } from '@/lib/core/signing-keys/key-states';
import { type KeyStores, readKeys } from '@/lib/core/signing-keys/key-store';
import { withDatabase } from './with-database';

/** A running server keeps a standby key that it can open. A key sealed under another SECRET would be of no use to it. */
async function requireServersSecret(stores: KeyStores): Promise<void> {
  const standbys = (await readKeys(stores)).filter(({ signsFrom }) => signsFrom === NOT_YET);
  if (standbys.length === 0 || standbys.some(({ opens }) => opens)) return;
  throw new Error(
    "SECRET does not open the signing keys. Run this with the server's SECRET, or start the server with this one first.",
  );
}

export function rotateKeys({ now, leaked }: Rotation = {}): Promise<void> {
  return withDatabase('existing', async (db, settings) => {
    const stores = { db, settings };
    if (!leaked) await requireServersSecret(stores);
    await rotateKey(stores, BY_COMMAND, { now, leaked });
    const keys = await listKeys(stores);
    const scheduled = keys.find(({ state, opens }) => opens && state === 'scheduled');
    if (scheduled) {
      console.log(
        `Key ${scheduled.kid} is published, and signs from ${scheduled.signs_from}, when every client has had a day ` +
          'to fetch it. "--now" does not wait.',
      );
      return;
    }
    const before = leaked ? 'Every earlier key is deleted.' : 'Tokens signed before stay valid.';
    console.log(`Key ${keys.find(({ state }) => state === 'signing')?.kid} signs from now on. ${before}`);
  });
}
