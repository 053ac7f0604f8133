import { expect, test, vi } from 'vitest';
import { keptItems } from '@/lib/shared/access-items';
import { Authenticator, WITH_PASSKEYS } from '@/lib/tooling/testing/authenticator';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { outcome } from '@/lib/tooling/testing/device';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { startWithMail } from '@/lib/tooling/testing/mail';

const [HOME, MOBILE, AWAY] = ['198.51.100.7', '192.0.2.9', '203.0.113.66'];
const DAY = 24 * 3600;

/** An account made on one phone, which adds an email and pairs a second. That one adds its passkey, and signs in with it. */
async function setUpPhones(settings, firstPhoneDays) {
  const { device, smtp } = await startWithMail({ ...WITH_PASSKEYS, ...settings });
  const [firstKey, secondKey] = [new Authenticator(), new Authenticator()];
  const first = await firstKey.signUp(device(HOME));
  skipSeconds(firstPhoneDays * DAY);
  await firstKey.check(first);
  await first.ok('PUT', '/api/account/email', { email: 'mei@example.com' });
  await first.ok('POST', '/api/account/email/confirm', { token: (await smtp.next()).token });
  skipSeconds(1);
  const second = await device(MOBILE).pairWith(first);
  await secondKey.addTo(second);
  skipSeconds(DAY);
  await secondKey.signIn(second);
  const works = async () => (await Promise.all([firstKey, secondKey].map((key) => key.signIn(device())))).map(outcome);
  return { device, smtp, first, second, firstKey, works };
}

const itemsOf = async (browser) => (await browser.ok('GET', '/api/account/access')).items;
const secure = (browser, kept) => browser.post('/api/account/secure', { keep: kept.map(({ id }) => id) });
const isLostPhone = ({ kind, current }) => kind === 'session' && !current;

describeEachDatabase('after losing the first phone', (fresh) => {
  test.for([
    ['the ticks as they are, in a new account', 0, () => ({})],
    ['that phone unticked, in an old one', 20, (items) => ({ [items.find(isLostPhone).id]: false })],
  ])('%s revoke its passkey, and keep the one just used and the email', async ([, days, choose]) => {
    const { first, second, works } = await setUpPhones(await fresh(), days);
    const items = await itemsOf(second);
    expect(outcome(await secure(second, keptItems(items, choose(items))))).toBe('204');
    expect([await first.isSignedIn(), await works()]).toEqual([false, ['401 wrong_credentials', '200']]);
    expect((await second.ok('GET', '/api/account')).email).toBe('mei@example.com');
  });
});

test('so they do when that phone was signed out first', async () => {
  const { second, works } = await setUpPhones({}, 20);
  await second.ok('DELETE', `/api/sessions/${(await second.devices()).find(({ current }) => !current).id}`);
  await secure(second, keptItems(await itemsOf(second)));
  expect(await works()).toEqual(['401 wrong_credentials', '200']);
});

test('what that phone added after it was lost goes with it', async () => {
  const { smtp, first, firstKey, second } = await setUpPhones({}, 20);
  await firstKey.check(first);
  await first.ok('PUT', '/api/account/email', { email: 'finder@example.com' });
  await vi.waitUntil(() => smtp.mails.some(({ recipients }) => recipients[0] === 'finder@example.com'), 20_000);
  await first.ok('POST', '/api/account/email/confirm', {
    token: smtp.mails.findLast(({ link }) => link.includes('/email/')).token,
  });
  const items = await itemsOf(second);
  const kept = keptItems(items, { [items.find(isLostPhone).id]: false });
  expect(kept.map(({ kind }) => kind)).toEqual(['session', 'passkey']);
});

test('the device that asks cannot be left with only a passkey that it may not have', async () => {
  const { second, works } = await setUpPhones({}, 0);
  const others = (await itemsOf(second)).filter(({ in_use }) => !in_use);
  expect([outcome(await secure(second, others)), await works()]).toEqual(['409 last_way_in', ['200', '200']]);
});

test('what this device added is ticked, but not what a copy of its cookie added from elsewhere', async () => {
  const { device } = await startWithMail(WITH_PASSKEYS);
  const owner = await device(HOME).signUp();
  skipSeconds(1);
  await new Authenticator().addTo(owner);
  await new Authenticator().addTo(Object.assign(device(AWAY), { cookies: new Map(owner.cookies) }));
  await owner.signInAs(owner);
  const passkeys = keptItems(await itemsOf(owner)).filter(({ kind }) => kind === 'passkey');
  expect(passkeys).toMatchObject([{ address: HOME }]);
});
