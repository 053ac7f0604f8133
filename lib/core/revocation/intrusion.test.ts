// Single intrusions, each with its exact outcome. intruder.test.ts tries them in every order.

import { describe, expect, test } from 'vitest';
import { setEmail } from '@/lib/core/mail/addresses/emails';
import { Authenticator, WITH_PASSKEYS } from '@/lib/tooling/testing/authenticator';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { bearer, outcome, PASSWORD } from '@/lib/tooling/testing/device';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { startWithMail } from '@/lib/tooling/testing/mail';
import { ADMIN_TOKEN, startForOperators } from '@/lib/tooling/testing/operator';

const [HOME, AWAY] = ['198.51.100.7', '203.0.113.66'];
const NEW_PASSWORD = { current_password: PASSWORD, new_password: PASSWORD };

async function setUp(settings, start = startForOperators) {
  const started = await start({ ...WITH_PASSKEYS, NUMBER_MATCH: 'never', ADMIN_TOKEN, ...settings });
  const { device } = started;
  const owner = await device(HOME).signUp();
  const asOperator = (method, path, body) =>
    device(HOME, bearer(ADMIN_TOKEN)).ok(method, `/api/admin/users/${owner.user.id}${path}`, body);
  return {
    ...started,
    owner,
    asOperator,
    steal: () => Object.assign(device(AWAY), { cookies: new Map(owner.cookies) }),
    isFamiliar: async (by = owner) => (await by.scan(await device(AWAY).newCode())).body.screen.familiar,
    recoveryToken: async () => (await asOperator('POST', '/recovery')).url.split('/').pop(),
  };
}

describe('a familiar network', () => {
  test('is not earned by a copied cookie that redeems its own reverse code', async () => {
    const { device, owner, steal } = await setUp();
    await new Authenticator().addTo(owner);
    skipSeconds(301);
    const [thief, code] = [steal(), await device(AWAY).newCode()];
    expect(outcome(await device(AWAY).redeem(await thief.offer()))).toBe('200');
    await thief.scan(code);
    expect(outcome(await thief.confirm(code))).toBe('403 check_required');
  });

  test('is earned by a login that stays, and not by a short one', async () => {
    const { device, owner, isFamiliar } = await setUp();
    await device(AWAY).logInBy(owner, { stay: false });
    expect(await isFamiliar()).toBe(false);
    await device(AWAY).logInBy(owner, { stay: true });
    expect(await isFamiliar()).toBe(true);
  });

  test('is forgotten on signing out all others, also if the intruder had already signed out', async () => {
    const { device, owner, isFamiliar } = await setUp();
    await (await device(AWAY).logInBy(owner, { stay: true })).delete('/api/session');
    await owner.delete('/api/sessions');
    expect(await isFamiliar()).toBe(false);
    expect((await owner.scan(await device(HOME).newCode())).body.screen.familiar).toBe(true);
  });
});

describe('a copied cookie', () => {
  test('that signs out all others shows in the activity, leaves recovery open, and is exposed', async () => {
    const { device, owner, steal, recoveryToken } = await setUp();
    skipSeconds(301);
    const [thief, token] = [steal(), await recoveryToken()];
    expect(outcome(await thief.delete('/api/sessions'))).toBe('204');
    expect((await thief.ok('GET', '/api/account/activity')).activity[0]).toMatchObject({
      kind: 'others_revoked',
      address: AWAY,
    });
    skipSeconds(61);
    expect([await owner.isSignedIn(), await thief.isSignedIn()]).toEqual([false, false]);
    expect(outcome(await device(HOME).post('/api/recovery/redeem', { token, password: PASSWORD }))).toBe('200');
  });

  test("loses its app's tokens to a new password", async () => {
    const { device, owner, steal, shop } = await setUp();
    const tokens = await shop.logIn(steal());
    await owner.ok('POST', '/api/account/password', NEW_PASSWORD);
    const attempts = [await device(AWAY, bearer(tokens.access_token)).post('/api/reverse'), await shop.refresh(tokens)];
    expect(attempts.map(({ status }) => status)).toEqual([401, 400]);
    expect((await shop.userinfo(await shop.logIn(owner))).status).toBe(200);
  });

  test("gets no new cookie by asking sooner than the owner's browser", async () => {
    const { owner, steal } = await setUp();
    const thief = steal();
    await owner.ok('POST', '/api/account/password', NEW_PASSWORD);
    expect([await thief.isSignedIn(), await owner.isSignedIn()]).toEqual([false, true]);
  });
});

test.for([
  ['PUT', '/api/account/email', { email: 'thief@example.com' }],
  ['PATCH', '/api/account', { nick: 'Thief' }],
  ['POST', '/api/admin/invitations', {}],
  ['PUT', '/api/admin/brand', { name: 'Thief' }],
])('%s %s is refused when its body arrives after a new password', async ([method, path, body]) => {
  const { device, owner, asOperator } = await setUp({}, startWithMail);
  await asOperator('PATCH', '', { groups: ['admin'] });
  const thief = await device(AWAY).signInAs(owner);
  const pull = async (stream) => {
    await owner.ok('POST', '/api/account/password', NEW_PASSWORD);
    stream.enqueue(Buffer.from(JSON.stringify(body)));
    stream.close();
  };
  const slow = new ReadableStream({ pull }, { highWaterMark: 0 });
  expect((await thief.fetch(path, { method, body: slow, duplex: 'half' })).status).toBe(401);
});

test.for([
  ['disabled', 'PATCH', { disabled: true }],
  ['no longer an admin', 'PATCH', { groups: ['staff'] }],
  ['deleted', 'DELETE'],
])("an admin's own invitation is void once they are %s", async ([, method, body]) => {
  const { device, owner, asOperator, program } = await setUp();
  await asOperator('PATCH', '', { groups: ['admin'] });
  const invite = async (by) => (await by.ok('POST', '/api/admin/invitations', { groups: ['admin'] })).url.split('=')[1];
  const invitations = [await invite(owner), await invite(program)];
  await asOperator(method, '', body);
  const accept = (invitation, index) =>
    device().post('/api/accounts', { username: `u${index}`, password: PASSWORD, invitation });
  expect((await Promise.all(invitations.map(accept))).map(outcome)).toEqual(['410 expired', '201']);
});

test('a new password is mailed to the owner, with a way to recover', async () => {
  const { withEmail, smtp } = await setUp({}, startWithMail);
  await (await withEmail('mei@example.com')).ok('POST', '/api/account/password', NEW_PASSWORD);
  expect(await smtp.next()).toMatchObject({
    subject: 'Your password was changed',
    link: expect.stringMatching(/\/recover$/),
  });
});

describe('recovery', () => {
  async function afterIntrusion() {
    const started = await setUp({}, startWithMail);
    const thief = await started.device(AWAY).signInAs(started.owner);
    await thief.ok('PUT', '/api/account/email', { email: 'thief@example.com' });
    await thief.ok('POST', '/api/account/email/confirm', { token: (await started.smtp.next()).token });
    const emailAfter = async (token, keep) => {
      await started.owner.ok('POST', '/api/recovery/redeem', { token, password: PASSWORD, keep });
      return (await started.owner.ok('GET', '/api/account')).email;
    };
    return { ...started, emailAfter };
  }

  test('shows the email with where it came from, and keeps it only if it is ticked', async () => {
    const { device, recoveryToken, emailAfter } = await afterIntrusion();
    const token = await recoveryToken();
    const { items } = await device().ok('POST', '/api/recovery/access', { token });
    expect(items).toMatchObject([{ kind: 'email', name: 'thief@example.com', is_new: true, address: AWAY }]);
    expect(await emailAfter(token, [items[0].id])).toBe('thief@example.com');
    expect(await emailAfter(await recoveryToken(), [])).toBe(null);
  });

  test.for([
    [0, null],
    [8, 'thief@example.com'],
  ])('with no "keep", an email of %i days ago becomes %s', async ([days, expected]) => {
    const { recoveryToken, emailAfter } = await afterIntrusion();
    skipSeconds(days * 86_400);
    expect(await emailAfter(await recoveryToken())).toBe(expected);
  });

  test('with no "keep", the email that got the link stays', async () => {
    const { device, smtp, emailAfter } = await afterIntrusion();
    await device().ok('POST', '/api/recovery', { name: 'thief@example.com' });
    expect(await emailAfter((await smtp.next()).token)).toBe('thief@example.com');
  });
});

describe('securing the account', () => {
  const idsOf = (items) => items.map(({ id }) => id);

  test('marks what is new, and revokes all that is not kept, also what came after the list', async () => {
    const { device, owner: tablet, shop, wiki } = await setUp();
    const [own, theirs, late] = [new Authenticator(), new Authenticator(), new Authenticator()];
    await own.addTo(tablet);
    const ownTokens = await wiki.logIn(tablet);
    skipSeconds(8 * 86_400);
    const thief = await device(AWAY).signInAs(tablet);
    await theirs.addTo(thief);
    const theirTokens = await shop.logIn(thief);
    const owner = await device(HOME).signInAs(tablet);

    const { items } = await owner.ok('GET', '/api/account/access');
    expect(items.map(({ kind, is_new, address }) => `${kind} ${is_new} ${address}`).sort()).toEqual([
      `app false ${HOME}`,
      `app true ${AWAY}`,
      `passkey false ${HOME}`,
      `passkey true ${AWAY}`,
      'password false undefined',
      `session false ${HOME}`,
      `session false ${HOME}`,
      `session true ${AWAY}`,
    ]);
    await late.addTo(thief);
    const [copy, keep] = [owner.copy(), idsOf(items.filter(({ is_new }) => !is_new))];
    await owner.ok('POST', '/api/account/secure', { keep, new_password: 'one that nobody else knows' });

    const signedIn = await Promise.all([copy, thief, owner, tablet].map((one) => one.isSignedIn()));
    expect(signedIn).toEqual([false, false, true, true]);
    const answers = [
      await theirs.signIn(device()),
      await late.signIn(device()),
      await device().post('/api/session', { username: tablet.username, password: PASSWORD }),
      await shop.refresh(theirTokens),
      await own.signIn(device()),
      await wiki.refresh(ownTokens),
    ];
    expect(answers.map(({ status }) => status)).toEqual([401, 401, 401, 400, 200, 200]);
  });

  test("shows as new what an intruder set by a recovery link, or with an admin's session", async () => {
    const { device, owner, asOperator, recoveryToken } = await setUp();
    const news = async () =>
      (await asOperator('GET', '/access')).items
        .filter(({ is_new, address }) => is_new && address === AWAY)
        .map(({ kind }) => kind);
    await asOperator('PATCH', '', { groups: ['admin'] });
    const thief = device(AWAY);
    await thief.ok('POST', '/api/recovery/redeem', { token: await recoveryToken(), password: PASSWORD });
    await thief.ok('PATCH', `/api/admin/users/${owner.user.id}`, { email: 'thief@example.com' });
    expect(await news()).toEqual(['session', 'password', 'email']);
    const token = await recoveryToken();
    const passkey = new Authenticator().make(await thief.ok('POST', '/api/recovery/options', { token }));
    await thief.ok('POST', '/api/recovery/redeem', { token, passkey });
    expect(await news()).toEqual(['session', 'passkey']);
  });

  test('mails the owner of a password that it adds', async () => {
    const { device, smtp, services } = await setUp({}, startWithMail);
    const owner = await new Authenticator().signUp(device());
    await setEmail(services.db, owner.user.id, 'mei@example.com', 'operator');
    const { items } = await owner.ok('GET', '/api/account/access');
    expect(items.filter(({ is_new }) => is_new)).toEqual([]);
    await owner.ok('POST', '/api/account/secure', {
      keep: [...idsOf(items), ...Array(2000).fill('0'.repeat(16))],
      new_password: PASSWORD,
    });
    expect((await smtp.next()).subject).toBe('A new sign-in method was added');
  });

  test('needs re-authentication, and leaves a sign-in method or changes nothing', async () => {
    const { device, owner } = await setUp();
    const other = await device().signInAs(owner);
    const secure = async (body) => outcome(await owner.post('/api/account/secure', body));
    expect([await secure({}), await secure({ keep: [] })]).toEqual(['400 invalid_request', '409 last_way_in']);
    skipSeconds(301);
    expect(await secure({ keep: [], new_password: PASSWORD })).toBe('403 check_required');
    expect([await owner.isSignedIn(), await other.isSignedIn()]).toEqual([true, true]);
  });

  test('by an operator gives a recovery link if no sign-in method is left', async () => {
    const { device, owner, asOperator } = await setUp();
    const passwords = (await asOperator('GET', '/access')).items.filter(({ kind }) => kind === 'password');
    await expect(asOperator('POST', '/secure', { keep: ['a typo'] })).rejects.toThrow('no item');
    expect(await asOperator('POST', '/secure', { keep: idsOf(passwords) })).toEqual({});
    expect(await owner.isSignedIn()).toBe(false);
    const token = (await asOperator('POST', '/secure', { keep: [] })).recovery_url.split('/').pop();
    await expect(device().signInAs(owner)).rejects.toThrow('wrong_credentials');
    expect(outcome(await device().post('/api/recovery/redeem', { token, password: PASSWORD }))).toBe('200');
  });
});

describeEachDatabase('an intruder who keeps refreshing a token', (fresh) => {
  test('cannot make a revocation fail', async () => {
    const { owner, shop } = await setUp({ ...(await fresh()), RATE_LIMITS: 'off' });
    const refreshUntilRefused = async (tokens) => {
      while (tokens.refresh_token) tokens = (await shop.refresh(tokens)).body;
      return tokens.error;
    };
    for (let round = 0; round < 8; round++) {
      const logins = [];
      while (logins.length < 4) logins.push(await shop.logIn(owner));
      const loops = logins.map(refreshUntilRefused);
      await owner.ok('DELETE', '/api/sessions');
      expect(await Promise.all(loops)).toEqual(Array(4).fill('invalid_grant'));
    }
  });
});
