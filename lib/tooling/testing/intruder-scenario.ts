// The stages of an intrusion: getting in, taking every kind of access, and finding out what still works after a revocation.

import { SignJWT } from 'jose';
import { createRecovery } from '@/lib/core/recovery/links';
import { Authenticator, WITH_PASSKEYS } from './authenticator';
import { bearer, outcome, PASSWORD } from './device';
import { skipSeconds } from './in-process';
import { Intruder, INTRUDERS_ADDRESS } from './intruder';
import {
  ACTIONS,
  gainCode,
  gainPassword,
  gainRecoveryLink,
  GUARDED_SITE,
  redeemFrom,
  tokenIn,
} from './intruder-actions';
import { byOldPassword, HOME } from './intruder-revocations';
import { SHOP, TV_APP } from './oauth';
import { startOpenIdProvider } from './openid-upstream';
import { startForOperators } from './operator';
import { freePort } from './processes';
import { forThisTest } from './stores';
import { CREDENTIALS } from './with-provider';

/** Longer than re-authentication counts, and than an undo is offered. */
export const A_WHILE = 660;
/** Draws that pick the newest holding, hold every code back, and stay signed in. */
export const NO_CHANCE = { below: () => 1 };

const SECOND_ADDRESS = '192.0.2.66';
const OWN_APP = { issuer: 'https://app.example', secret: 's'.repeat(32) };

export async function startWorld(settings) {
  const redirect_uris = [`${WITH_PASSKEYS.PUBLIC_URL}/api/auth/callback/staff`];
  const upstream = forThisTest(await startOpenIdProvider({ ...CREDENTIALS, redirect_uris }, '', { name: 'Intruder' }));
  const { device, services, program } = await startForOperators({
    ...WITH_PASSKEYS,
    ...settings,
    SMTP_URL: `smtp://127.0.0.1:${await freePort()}`,
    NUMBER_MATCH: 'never',
    RATE_LIMITS: 'off',
    LOG_LEVEL: 'silent',
    config: {
      apps: [
        { ...SHOP, reverse: true },
        { ...TV_APP, reverse: true },
        { client_id: 'wiki', gate: [GUARDED_SITE], allow: ['everyone'] },
      ],
      providers: [{ type: 'oidc', id: 'staff', issuer: upstream.url, sign_up: false, ...CREDENTIALS }],
      issuers: [OWN_APP],
    },
  });
  return { deviceAt: device, services, program, upstream };
}

/** The owner is an admin with a password, a passkey and an email, uses the team's own app, and holds an operator's recovery link. */
export async function newIntruder(world, { without = [] }, random, onSuccess = () => {}) {
  const [owner, ownersKey] = [await world.deviceAt(HOME).signUp(), new Authenticator()];
  const { id } = owner.user;
  const asOperator = (method, path, body) => world.program.call(method, `/api/admin/users/${id}${path}`, body);
  await ownersKey.addTo(owner);
  const email = without.includes('email') ? undefined : `${owner.username}@example.com`;
  await asOperator('PATCH', '', { groups: ['admin'], email });
  await world.services.db
    .insertInto('identities')
    .values({ issuer: OWN_APP.issuer, subject: id, user_id: id })
    .execute();
  const { items } = (await asOperator('GET', '/access')).body;
  return Object.assign(new Intruder({ ...world, owner }, random, onSuccess), {
    asOperator,
    ownersKey,
    ownersItems: items.filter(({ kind }) => kind !== 'session').map((item) => item.id),
    earlyLink: tokenIn((await asOperator('POST', '/recovery')).body.url),
    account: async () => (await asOperator('GET', '')).body,
  });
}

async function copyCookie(it) {
  const { id } = (await it.owner.devices()).find(({ current }) => current);
  const browser = Object.assign(it.device(), { cookies: new Map(it.owner.cookies) });
  return it.gain('cookie', undefined, { id, from: id, browser, works: () => browser.isSignedIn() });
}

/** Each gives the intruder's first holding. `hasControl` is where docs/security.md says that they can lock the owner out. */
export const STARTS = {
  async 'a copied cookie'(it) {
    skipSeconds(A_WHILE);
    return copyCookie(it);
  },
  async 'a cookie copied just after its sign-in'(it) {
    it.hasControl = true;
    return copyCookie(it);
  },
  async 'a phished login'(it) {
    const screen = await it.device().logInBy(it.owner, { stay: it.random.below(2) > 0 });
    it.undo = () => it.owner.revoke(screen.code);
    return it.gainSession(undefined, screen);
  },
  async 'a reverse code'(it) {
    const [phone, code] = [it.device(), await it.owner.offer()];
    await redeemFrom(it.owner, code, phone);
    it.undo = () => it.owner.answer(code, 'revoke');
    return it.gainSession(undefined, phone);
  },
  async 'a pairing'(it) {
    const phone = await it.device().pairWith(it.owner);
    it.undo = () => it.owner.answer(phone.code, 'revoke');
    it.gainsControlByWaiting = true;
    return it.gainSession(undefined, phone);
  },
};

/** Gives the owner what the revocation needs. False if they are locked out. */
export async function readyOwner(it, { needs, before = byOldPassword }) {
  if (!needs) return true;
  const browser = it.deviceAt(HOME);
  if ((await before(it, browser)).status !== 200) return false;
  const { username, user } = it.owner;
  if (needs === 'new session' || (needs === 'session' && !(await it.owner.isSignedIn())))
    it.owner = Object.assign(browser, { username, user });
  return true;
}

/** In an order in which none takes an earlier one away. */
const TAKEN_BY = {
  cookie: ['enter a guarded site'],
  app_token: ['enter an app'],
  passkey: ['add a passkey'],
  provider: ['unlink the provider', 'link a provider'],
  email: ['ask for an email', 'confirm the email'],
  recovery_link: ['ask for a recovery link'],
  verification_link: ['ask for an email'],
  issued_link: ['issue an invitation'],
};

async function withNoChance(it, work) {
  const { random } = it;
  it.random = NO_CHANCE;
  await work();
  it.random = random;
}

/** By the first of their sessions that is allowed to. */
async function take(it, kind, names) {
  for (const by of it.takers) {
    const count = it.holdings.length;
    for (const name of names) await ACTIONS[name].run(it, by);
    if (it.holdings.slice(count).some((holding) => holding.kind === kind)) return;
  }
  throw new Error(`The intruder got no ${kind}. Steps: ${it.steps.join(', ')}`);
}

/**
 * Gives the intruder a new holding of every kind but pending codes. They take it where the revocation is likeliest to miss it: by
 * the session that is named, or by a copy of the one that asks. For the rest they have learnt the password, on another network.
 */
export async function takeEveryKind(it, { action, needs, without = [] }) {
  const asker = needs?.endsWith('session') && action !== 'sign_out_device' ? await copyCookie(it) : undefined;
  it.askerId = asker?.id;
  const password = it.holdings.findLast(({ kind }) => kind === 'password') ?? gainPassword(it, undefined, PASSWORD);
  const browser = it.device(undefined, SECOND_ADDRESS);
  await password.signIn(browser);
  it.takers = [asker ?? it.first, await it.gainSession(password, browser, null)];
  await withNoChance(it, async () => {
    // Elsewhere the owner needs the old password, or replaces it anyway.
    if (action === 'secure') await take(it, 'password', ['replace the password']);
    for (const [kind, names] of Object.entries(TAKEN_BY)) if (!without.includes(kind)) await take(it, kind, names);
  });
  gainRecoveryLink(it, 'operators_link', undefined, tokenIn(await createRecovery(it.services.db, it.owner.user.id)));
}

/** One that a session gave, and an approval by the team's own app, which has no session to end with. */
export function takePendingCodes(it) {
  return withNoChance(it, async () => {
    await take(it, 'pending_code', ['show a reverse code']);
    const claims = { iss: OWN_APP.issuer, sub: it.owner.user.id, aud: it.services.settings.PUBLIC_URL };
    const jwt = new SignJWT(claims).setProtectedHeader({ alg: 'HS256' }).setExpirationTime('5m');
    const app = it.deviceAt(HOME, bearer(await jwt.sign(Buffer.from(OWN_APP.secret))));
    const screen = it.device();
    const code = await screen.newCode();
    await app.approve(code, { stay: false });
    await gainCode(
      it,
      undefined,
      async (pending) => (await screen.claim(code)).status < 400 && it.gainSession(pending, screen),
    );
  });
}

/** What was got in a race may also be kept, if what it was got by is. */
export function mayKeep(it, revocation, holding) {
  if (holding.phase !== 'after' && revocation.spares(holding, it)) return true;
  return holding.phase !== 'before' && mayKeep(it, revocation, holding.by);
}

/** What is wrong once the revocation has given its `answer`. It tries the holdings of each kind that `matters`. */
export async function faultsAfter(it, revocation, answer, matters = () => true) {
  if (answer.status >= 400) return [`it was refused with ${outcome(answer)}`];
  const { after = byOldPassword } = revocation;
  const owner = it.deviceAt(HOME);
  if ((await after(it, owner)).status !== 200) return ['the owner cannot sign in'];
  const faults = [];
  const kept = it.holdings.filter((holding) => mayKeep(it, revocation, holding));
  for (const address of matters('familiar_network') ? [INTRUDERS_ADDRESS, SECOND_ADDRESS] : []) {
    if (kept.some((holding) => holding.kind === 'familiar_network' && holding.address === address)) continue;
    const { screen } = (await owner.scan(await it.deviceAt(address).newCode())).body;
    if (screen.familiar) faults.push('their network is familiar');
  }
  for (const holding of it.holdings.filter((one) => matters(one.kind) && !kept.includes(one))) {
    if (await holding.works(owner)) faults.push(`their ${holding.kind} from ${holding.phase} works`);
  }
  return [...new Set(faults)];
}
