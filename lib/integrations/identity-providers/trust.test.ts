// What a provider's word is, and is not, good for.

import { expect, test } from 'vitest';
import { join } from '@/lib/core/groups/groups';
import { createRecovery } from '@/lib/core/recovery/links';
import { Device, outcome, PASSWORD } from '@/lib/tooling/testing/device';
import { startSmtp } from '@/lib/tooling/testing/smtp';
import { forThisTest } from '@/lib/tooling/testing/stores';
import { setUp } from '@/lib/tooling/testing/with-provider';

async function withPeople(options) {
  const world = await setUp(options);
  const { upstream, device, begin, locationOf } = world;
  /** Takes the browser through the provider as that person. */
  const as = async (accountId, email, browser = device(), link = undefined) => {
    Object.assign(upstream, { accountId, idTokenClaims: { email, email_verified: true } });
    let url = link ? new URL(link) : await begin(browser);
    for (const there = new Device(upstream.url); url.origin === upstream.url;) url = await locationOf(there, url);
    await browser.get(url);
    return browser;
  };
  const link = async (browser, accountId, email) =>
    as(accountId, email, browser, (await browser.ok('POST', '/api/account/providers/staff')).url);
  return { ...world, as, link, emailOf: async (browser) => (await browser.ok('GET', '/api/account')).email };
}

test('a login there of 30 days ago is no re-authentication here', async () => {
  const { as, upstream, services, reissue } = await withPeople();
  const fresh = await as('u7');
  await join(services.db, (await fresh.ok('GET', '/api/session')).user.id, ['admin']);
  reissue({ auth_time: Math.floor(Date.now() / 1000) - 30 * 86_400 });
  const stale = await as(upstream.accountId);
  expect([outcome(await fresh.get('/api/admin/users')), outcome(await stale.get('/api/admin/users'))]).toEqual([
    '200',
    '403 check_required',
  ]);
});

test("a second person there does not replace the email, and the first one's change is told to the former", async () => {
  const smtp = forThisTest(await startSmtp());
  const { as, link, emailOf } = await withPeople({ settings: { SMTP_URL: smtp.url } });
  await as('mei', 'old@example.com');
  const owner = await as('mei', 'mei@example.com');
  expect(await smtp.next()).toMatchObject({
    recipients: ['old@example.com'],
    subject: 'Your email address was changed',
  });
  await link(owner, 'thief', 'thief@example.com');
  expect([await emailOf(owner), await emailOf(await as('thief', 'thief@example.com'))]).toEqual(
    Array(2).fill('mei@example.com'),
  );
});

test('recovery lists each person there, and unlinks only the one that is not kept', async () => {
  const { as, link, services, device } = await withPeople({ entry: () => ({ groups: ['staff'] }) });
  const owner = await link(await as('mei'), 'thief');
  const { id } = (await owner.ok('GET', '/api/session')).user;
  const token = (await createRecovery(services.db, id)).split('/').pop();
  const { items } = await device().ok('POST', '/api/recovery/access', { token });
  expect(items.map(({ kind, is_new }) => [kind, is_new])).toEqual([
    ['provider', true],
    ['provider', false],
  ]);
  await owner.ok('POST', '/api/recovery/redeem', { token, username: 'mei', password: PASSWORD, keep: [items[1].id] });
  const isOwner = async (person) => (await (await as(person)).ok('GET', '/api/session')).user.id === id;
  expect((await owner.ok('GET', '/api/account')).groups).toEqual(['staff']);
  expect([await isOwner('thief'), await isOwner('mei')]).toEqual([false, true]);
});

test('its email is never folded into another mailbox', async () => {
  const { as, emailOf } = await withPeople();
  const given = [
    '\u212Aim@example.com',
    '\uFF4Dei@example.com',
    'mei@\uFF45xample.com',
    'Mei@Example.com',
    'li@例子.com',
  ];
  const taken = [];
  for (const [index, email] of given.entries()) taken.push(await emailOf(await as(`u${index}`, email)));
  expect(taken).toEqual([null, null, null, 'mei@example.com', 'li@xn--fsqu00a.com']);
});

test('the last admin cannot untick the provider that makes them one', async () => {
  const owner = await (await withPeople({ entry: () => ({ groups: ['admin'] }) })).as('mei');
  expect(outcome(await owner.post('/api/account/secure', { keep: [], username: 'mei', new_password: PASSWORD }))).toBe(
    '409 last_admin',
  );
});
