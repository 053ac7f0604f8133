// A network is familiar to an account for as long as its recent activity holds a sign-in from there. A short session
// earns none, nor does one from a reverse login, which any holder of a cookie can make for themselves.

import { sql } from 'kysely';
import { recordEvent, sendsMail } from '@/lib/core/events/record';
import { UNTRUSTED_IP, type Whereabouts } from '@/lib/core/networks/networks';
import { prepared } from '@/lib/platform/db/prepared';
import type { Database, SessionRow } from '@/lib/platform/db/tables';
import { carrierBlockOf, isPrivateAddress, networkOf } from '@/lib/platform/http/ip-address';
import type { Services } from '@/lib/platform/services/services';
import type { Stores } from '@/lib/platform/services/transaction';
import type { Settings } from '@/lib/platform/settings/settings';
import { KEEP_ACTIVITY_MS } from './activity';

export interface Visitor extends Whereabouts {
  readonly device: string;
}

/** What an account has done on a network. */
export interface NetworkHistory {
  familiar: boolean;
  /** Whether its user last chose to stay signed in there. Undefined until they choose. */
  stay?: boolean;
}

type Asked = Record<'userId' | 'network' | 'privateAddress' | 'device', string>;

const findHistory = prepared((db, { userId, network, privateAddress, device }: Asked) => {
  // Another kind of device at the very same private address shows that address to be a proxy's or a NAT's.
  const signIns = db
    .selectFrom('activity')
    .where('user_id', '=', userId)
    .where((where) => where('address', '!=', privateAddress).or('device', '=', device))
    .limit(sql.lit(1));
  return db.selectNoFrom([
    signIns.select('id').where('network', '=', network).as('sign_in'),
    signIns.select('stay').where('stay_network', '=', network).orderBy('at', 'desc').as('stay'),
  ]);
});

const networkOfVisitor = ({ PUBLIC_URL }: Settings, { address, addressInDoubt }: Whereabouts): string | undefined =>
  addressInDoubt ? undefined : networkOf(address, PUBLIC_URL);

export async function historyAt({ db, settings }: Stores, userId: string, visitor: Visitor): Promise<NetworkHistory> {
  const { address, device } = visitor;
  const network = networkOfVisitor(settings, visitor);
  if (network === undefined) return { familiar: false };
  const privateAddress = isPrivateAddress(address) ? address : '';
  const [{ sign_in = null, stay = null } = {}] = (await findHistory(db, { userId, network, privateAddress, device }))
    .rows;
  return { familiar: sign_in !== null, stay: stay === null ? undefined : stay === 1 };
}

/** An IPv6 prefix may change every day, and a proxy's address is never familiar. So one mail serves for the same kind of device, carrier and location. */
function areaOf({ places }: Services, { device, address, addressInDoubt }: Visitor): string | undefined {
  const block = addressInDoubt ? UNTRUSTED_IP : carrierBlockOf(address);
  return block && JSON.stringify([device, block, places.locate(address, 'en')?.name]);
}

async function isWorthAMail(stores: Stores, user_id: string, visitor: Visitor, area?: string): Promise<boolean> {
  const { db } = stores;
  const user = await db
    .selectFrom('users')
    .select(['email', 'created_at', 'network_mails'])
    .where('id', '=', user_id)
    .executeTakeFirst();
  if (!user?.email || user.network_mails === 0 || (await historyAt(stores, user_id, visitor)).familiar) return false;
  const earlier = db
    .selectFrom('activity')
    .select('id')
    .where('user_id', '=', user_id)
    .where('kind', '=', 'signed_in')
    .limit(1);
  if (area && (await earlier.where('area', '=', area).executeTakeFirst())) return false;
  // An account's very first sign-in surprises nobody.
  return user.created_at < Date.now() - KEEP_ACTIVITY_MS || (await earlier.executeTakeFirst()) !== undefined;
}

export interface Circumstances {
  addressInDoubt?: boolean;
  /** The user chose whether it stays signed in. */
  isChosen?: boolean;
}

export async function recordSignIn(
  transaction: Database,
  services: Services,
  session: SessionRow,
  { addressInDoubt, isChosen }: Circumstances,
): Promise<void> {
  const { id, user_id: userId, via, device, address, expires_at } = session;
  const { settings } = services;
  const stores = { db: transaction, settings };
  const visitor = { device, address, addressInDoubt };
  // Only a mail needs these, so without one a login is spared their queries.
  const area = sendsMail(settings) ? areaOf(services, visitor) : undefined;
  const isNewNetwork = sendsMail(settings) && (await isWorthAMail(stores, userId, visitor, area));
  const network = networkOfVisitor(settings, visitor);
  const stay = expires_at === null;
  const earned = stay && via !== 'reverse' && via !== 'paired' ? { network, area } : undefined;
  const choice = isChosen && network !== undefined ? { network, stay } : undefined;
  const { parent_id: parentId, client_id: clientId, created_at: createdAt } = session;
  const signIn = { id, userId, via, device, address, parentId, clientId, createdAt };
  await recordEvent(stores, 'signed_in', { ...signIn, ...earned, choice, isNewNetwork });
}
