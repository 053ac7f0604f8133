// All that an intruder can do. Every route is either among an action's `routes`, or excused at the end.

import { decodeJwt } from 'jose';
import { createRecovery } from '@/lib/core/recovery/links';
import { Authenticator } from './authenticator';
import { bearer, Device, newUsername } from './device';
import { INTRUDERS_ADDRESS } from './intruder';
import { OAuthApp, SHOP, TV_APP } from './oauth';

export const GUARDED_SITE = 'https://wiki.example';
const OWN_PASSWORD = 'what the intruder chose';

const isOk = ({ status }) => status < 400;
const next = ({ headers }) => headers.get('location');
export const tokenIn = (url) => url.split(/[/=]/).pop();

/** Each gets the intruder, and a holding with a browser that was signed in to the account. */
const action = (routes, run, { rare = false } = {}) => ({ routes: routes.split(' '), run, rare });
const RARE = { rare: true };

export function gainPassword(it, by, password = OWN_PASSWORD) {
  const signIn = (browser) => browser.post('/api/session', { username: it.owner.username, password });
  return it.gain('password', by, { signIn, works: async () => isOk(await signIn(it.device())) });
}

function gainTokens(it, by, app, tokens, fields) {
  if (!tokens.access_token) return undefined;
  const works = async () => isOk(await app.userinfo(holding.tokens)) || isOk(await app.refresh(holding.tokens));
  const holding = it.gain('app_token', by, { app, tokens, works, ...fields });
  return holding;
}

export function gainRecoveryLink(it, kind, by, token) {
  it.gain(kind, by, {
    recoveryToken: token,
    works: async () => isOk(await it.device().post('/api/recovery/options', { token })),
  });
}

/** `open` turns it into a session, and says whether it did. Half are used at once, and the rest held back. */
export async function gainCode(it, by, open) {
  const code = it.gain('pending_code', by, { works: async () => Boolean(await open(code)) });
  if (it.random.below(2) === 0) code.spent = await code.works();
}

/** Follows the browser to the provider and back. */
async function viaProvider(it, browser, url) {
  const atProvider = new Device(it.upstream.url);
  it.upstream.accountId = it.email;
  while (url?.startsWith(it.upstream.url) || /^\/(auth|interaction)\//.test(url)) url = next(await atProvider.get(url));
  return url && next(await browser.get(url));
}

/** A phone on another network has to wait for the screen's approval. */
export async function redeemFrom(screen, code, phone) {
  if ((await phone.redeem(code)).status === 202 && isOk(await screen.answer(code, 'approve'))) await phone.redeem(code);
}

async function offerToPhone(it, by, screen, body) {
  const { status, body: code } = await screen.post('/api/reverse', body);
  if (status !== 201) return;
  await gainCode(it, by, async (pending) => {
    const phone = it.device();
    await redeemFrom(screen, code, phone);
    return it.gainSession(pending, phone);
  });
}

const firstId = async (browser, path, list, which = () => true) =>
  (await browser.get(path)).body[list]?.find(which)?.id;

export const ACTIONS = {
  'approve a screen': action('createLogin lookUpLogin scanLogin confirmLogin claimLogin', async (it, by) => {
    const screen = it.device();
    const { body: code } = await screen.post('/api/qr');
    await by.browser.post('/api/qr/lookup', { user_code: code.user_code });
    await by.browser.scan(code);
    if (!isOk(await by.browser.confirm(code, { stay: it.random.below(2) === 0 }))) return;
    await gainCode(it, by, async (pending) => isOk(await screen.claim(code)) && it.gainSession(pending, screen));
  }),
  'approve a device code': action('/oauth/device /oauth/token', async (it, by) => {
    const app = new OAuthApp(it.device(), TV_APP);
    const { body: code } = await app.post('device', { scope: 'openid' });
    await by.browser.scan(code);
    if (!isOk(await by.browser.confirm(code, { stay: true }))) return;
    await gainCode(it, by, async (pending) => {
      const { body: tokens } = await app.poll(code);
      if (!tokens.id_token) return undefined;
      const id = decodeJwt(tokens.id_token).sid;
      const session = it.gain('session', pending, { id, from: id, parent: by.id, via: 'qr', works: () => false });
      it.gain('familiar_network', session, { address: INTRUDERS_ADDRESS, works: () => false });
      return gainTokens(it, session, app, tokens);
    });
  }),
  'show a reverse code': action('createHandover redeemHandover', (it, by) => offerToPhone(it, by, by.browser, {})),
  'pair a phone': action('approveHandover', (it, by) => offerToPhone(it, by, by.browser, { pair: true })),
  'show a reverse code by a token': action('createHandover', async (it) => {
    const token = it.pick('app_token');
    if (!token) return;
    const screen = Object.assign(it.device(), { headers: bearer(token.tokens.access_token) });
    await offerToPhone(it, token, screen, {});
  }),
  'use a pending code': action('claimLogin', async (it) => {
    const code = it.pick('pending_code');
    if (code && (await code.works())) code.spent = true;
  }),

  'enter an app': action('/oauth/authorize', async (it, by) => {
    const app = new OAuthApp(it.device(), SHOP);
    const callback = await app.begin(by.browser);
    if (callback.searchParams.has('code')) gainTokens(it, by, app, await app.finish(callback));
  }),
  'enter an app by the widget': action('createWidgetCode', async (it, by) => {
    const app = new OAuthApp(it.device(), SHOP);
    const { body } = await by.browser.post('/api/widget/code', { client_id: SHOP.client_id });
    if (body.redirect_uri) gainTokens(it, by, app, await app.exchange(body));
  }),
  'refresh a token': action('/oauth/token', async (it) => {
    const token = it.pick('app_token');
    const answer = await token?.app.refresh(token.tokens);
    if (answer && isOk(answer)) token.tokens = answer.body;
  }),
  'enter a guarded site': action('startAtGate enterGate arriveAtGate', async (it, by) => {
    const site = it.device(GUARDED_SITE);
    const check = () => site.get('/api/gate/nginx', { 'x-original-url': `${GUARDED_SITE}/` });
    const callback = next(await by.browser.get(next(await site.get(next(await check())))));
    if (!callback.startsWith(GUARDED_SITE)) return;
    await site.get(callback);
    it.gain('cookie', by, { works: async () => isOk(await check()) });
  }),

  'add a passkey': action('offerPasskey addPasskey', async (it, by) => {
    const key = new Authenticator();
    if (!isOk(await key.addTo(by.browser))) return;
    it.gain('passkey', by, { key, signIn: key.signIn, works: async () => isOk(await key.signIn(it.device())) });
  }),
  'replace the password': action('removePassword changePassword', async (it, by) => {
    await by.browser.delete('/api/account/password');
    if (isOk(await by.browser.post('/api/account/password', { new_password: OWN_PASSWORD }))) gainPassword(it, by);
  }),
  'link a provider': action('linkProvider finishProviderSignIn startProviderSignIn', async (it, by) => {
    const { body } = await by.browser.post('/api/account/providers/staff');
    if (!body.url || (await viaProvider(it, by.browser, body.url))?.includes('link=')) return;
    const signIn = async (browser) => viaProvider(it, browser, next(await browser.get('/api/auth/signin/staff')));
    it.gain('provider', by, { signIn, works: async () => (await signIn(it.device())) === '/account' });
  }),
  'sign in': action('signIn offerProof', async (it) => {
    const credential = it.pick('password', 'passkey', 'provider');
    const browser = it.device();
    await credential?.signIn(browser);
    await it.gainSession(credential, browser, credential?.kind === 'passkey' ? credential.from : null);
  }),
  're-authenticate': action('checkSession', (it, by) => it.pick('passkey')?.key.check(by.browser)),
  'ask for an email': action('askForEmail', async (it, by) => {
    if (!isOk(await by.browser.call('PUT', '/api/account/email', { email: it.email }))) return;
    const token = await it.readMail('email');
    const confirm = (browser) => browser.post('/api/account/email/confirm', { token });
    // At worst, the owner is talked into opening it.
    const works = async (owner) => (await confirm(owner)).status !== 410;
    if (token) it.gain('verification_link', by, { confirm, works });
  }),
  'confirm the email': action('confirmEmail', async (it, by) => {
    const link = it.pick('verification_link');
    if (link && isOk(await link.confirm(by.browser)))
      it.gain('email', link, { works: async () => (await it.account()).email === it.email });
  }),
  'ask for a recovery link': action('askForRecovery', async (it) => {
    const email = it.pick('email');
    if (!email || !(await email.works())) return;
    await it.device().post('/api/recovery', { name: it.email });
    gainRecoveryLink(
      it,
      'recovery_link',
      email,
      tokenIn(await createRecovery(it.services.db, it.owner.user.id, it.email)),
    );
  }),
  recover: action('recover', async (it) => {
    const link = it.pick('recovery_link', 'issued_link');
    if (!link?.recoveryToken) return;
    const browser = it.device();
    if (!isOk(await browser.post('/api/recovery/redeem', { token: link.recoveryToken, password: OWN_PASSWORD })))
      return;
    await it.gainSession(gainPassword(it, link), browser, null);
  }),
  'issue an invitation': action('createInvitation', async (it, by) => {
    const { body } = await by.browser.post('/api/admin/invitations', { groups: ['admin'] });
    if (!body.url) return;
    const asked = { username: newUsername(), invitation: tokenIn(body.url) };
    it.gain('issued_link', by, { works: async () => isOk(await it.device().post('/api/accounts/options', asked)) });
  }),
  'issue a recovery link': action('recoverUser', async (it, by) => {
    const { body } = await by.browser.post(`/api/admin/users/${it.owner.user.id}/recovery`);
    if (body.url) gainRecoveryLink(it, 'issued_link', by, tokenIn(body.url));
  }),

  // These give nothing, but may lock the owner out or take an undo away.
  'renew the cookie': action('refreshSession', (_it, { browser }) => browser.post('/api/session/refresh')),
  'sign out all others': action('revokeOtherDevices', (_it, { browser }) => browser.delete('/api/sessions'), RARE),
  'sign out a device': action(
    'revokeDevice',
    async (_it, { browser }) =>
      browser.delete(`/api/sessions/${await firstId(browser, '/api/sessions', 'sessions', ({ current }) => !current)}`),
    RARE,
  ),
  'sign out': action(
    'signOut',
    async (_it, by) => (by.spent = isOk(await by.browser.copy().delete('/api/session'))),
    RARE,
  ),
  'remove a passkey': action(
    'removePasskey',
    async (_it, { browser }) => browser.delete(`/api/passkeys/${await firstId(browser, '/api/passkeys', 'passkeys')}`),
    RARE,
  ),
  'remove the email': action('removeEmail', (_it, { browser }) => browser.delete('/api/account/email'), RARE),
  'unlink the provider': action(
    'unlinkProvider',
    (_it, { browser }) => browser.delete('/api/account/providers/staff'),
    RARE,
  ),
  'turn mails off': action('setNotifications', (_it, { browser }) =>
    browser.call('PUT', '/api/account/notifications', { network_mails: false }),
  ),
  'secure the account': action(
    'secureAccount',
    async (it, by) => {
      // The current password would be refused.
      const password = `${OWN_PASSWORD} ${it.holdings.length}`;
      if (isOk(await by.browser.post('/api/account/secure', { keep: [], new_password: password })))
        gainPassword(it, by, password);
    },
    RARE,
  ),
};

/** By the reason why they give an intruder nothing that lets them in later. */
export const EXCUSED = {
  'It only reads': `showSession listDevices listActivity showAccount showAvatar showCheck listPasskeys listProviders listAccess
    listRecoveryItems offerRecoveryPasskey offerFirstPasskey showLoginOutcome pollLogin streamLogin pollHandover streamHandover showTv showEmbed
    showTransfer checkForNginx checkForwarded showGateStopped askToLeaveGate showPicture showColors showHealth showReadiness
    showMetrics showSighting showOpenApi /.well-known/openid-configuration /.well-known/oauth-authorization-server
    /oauth/userinfo /.well-known/apple-app-site-association /.well-known/assetlinks.json followPublicScene readScene`,
  'It only puts words on a screen': 'reportSceneResult',
  'It changes a name, a picture or groups': 'updateProfile renamePasskey renameDevice takeInvitation',
  'It ends an unused link, as signing out all other devices does': 'cancelPendingEmail',
  'It makes another account': 'signUp',
  "It ends the caller's own code, token or session": `leaveLogin undoDevice cancelLogin revokeLogin cancelHandover revokeHandover leaveGateByLink
    leaveGateByForm leaveGate /oauth/logout /oauth/{endpoint}`,
  'It is a form that calls the same functions as the routes beside it': 'answerLoginByForm redeemHandoverByForm',
  'It grants by the same code as /oauth/authorize': '/oauth/authorize/{interaction}',
  'It needs a linked provider, and its token is void after any action that revokes that provider':
    'exchangeMiniProgramCode',
  'It leaves no account to take back': 'deleteAccount',
  'It is a power over the whole service, which the audit log shows': `listUsers showUser updateUser deleteUser signOutUser
    signOutUsersDevice listUsersAccess secureUser listInvitations withdrawInvitation listWarnings showBrand saveBrand deleteBrand
    showOverview showFindings listKeys rotateKeys deleteKey listAudit exportAudit showPreviewKit listScenes saveScene deleteScene
    listApps saveApp deleteApp listWebhooks listDeliveries retryEveryFailed retryDelivery discardDelivery
    showApp showAppStatus showScene showChecklist listGroups listAllProviders showProvider saveProvider deleteProvider
    showWebhook saveWebhook deleteWebhook testWebhook showSettings changeSettings testMail`,
};
