import { expect, test } from 'vitest';
import { deleteExpiredSessions } from '@/lib/core/session/expiry';
import { flushLastUses } from '@/lib/core/session/last-use';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { outcome } from '@/lib/tooling/testing/device';
import { skipSeconds, startInProcess } from '@/lib/tooling/testing/in-process';

const DAY = 24 * 3600;
const refresh = (device) => device.post('/api/session/refresh');
const gotCookie = ({ headers }) => headers.has('set-cookie');

describeEachDatabase('sessions', (fresh) => {
  async function signedIn(environment) {
    const settings = { ...(await fresh()), ...environment };
    const app = await startInProcess(settings);
    skipSeconds(0);
    return { ...app, settings, browser: await app.device().signUp() };
  }

  test('next_refresh_time counts down, and a refresh renews only when it is due or nearly due', async () => {
    const { browser } = await signedIn();
    skipSeconds(5000);
    const early = await refresh(browser);
    expect([early.body.next_refresh_time, gotCookie(early)]).toEqual([1600, false]);
    skipSeconds(1100);
    const nearlyDue = await refresh(browser);
    expect([nearlyDue.body.next_refresh_time, gotCookie(nearlyDue)]).toEqual([6600, true]);
    skipSeconds(7000);
    expect((await browser.get('/api/session')).body.next_refresh_time).toBe(0);
  });

  test('a lost reply and then a week switched off sign nobody out', async () => {
    const { browser } = await signedIn();
    skipSeconds(6600);
    expect(gotCookie(await refresh(browser.copy()))).toBe(true);
    skipSeconds(7 * DAY);
    expect(gotCookie(await refresh(browser.copy()))).toBe(true);
    skipSeconds(7 * DAY);

    expect(gotCookie(await browser.get('/api/session'))).toBe(true);
    expect((await refresh(browser)).body.next_refresh_time).toBe(6600);
    await browser.get('/api/session');
    skipSeconds(120);
    expect(await browser.isSignedIn()).toBe(true);
  });

  test('an old cookie works through the grace; replayed after it, it ends the session and leaves a reason', async () => {
    const { browser, device } = await signedIn();
    const phone = await device().signInAs(browser);
    const stolen = browser.copy();
    skipSeconds(6600);
    await refresh(browser);
    await browser.get('/api/session');

    skipSeconds(59);
    expect(await stolen.copy().isSignedIn()).toBe(true);
    skipSeconds(1);
    expect(await stolen.isSignedIn()).toBe(false);
    expect(await browser.isSignedIn()).toBe(false);
    expect((await phone.ok('GET', '/api/account/activity')).activity[0].kind).toBe('cookie_reused');
  });

  test('a renewal whose reply lands after sign-out brings nothing back', async () => {
    const { browser } = await signedIn();
    skipSeconds(6600);
    const slowTab = browser.copy();
    expect(gotCookie(await refresh(slowTab))).toBe(true);
    await browser.delete('/api/session');
    expect(await slowTab.isSignedIn()).toBe(false);
    expect(outcome(await refresh(slowTab))).toBe('401 unauthenticated');
  });

  test('a session in use lasts for months, and one left for 30 days ends', async () => {
    const { browser } = await signedIn();
    for (let month = 0; month < 12; month++) {
      skipSeconds(29 * DAY);
      expect(outcome(await refresh(browser))).toBe('200');
    }
    skipSeconds(30 * DAY);
    expect(await browser.isSignedIn()).toBe(false);
  });

  test('the device list follows the last use and IP address', async () => {
    const { browser, device } = await signedIn();
    const laptop = await device('203.0.113.5').signInAs(browser);
    skipSeconds(600);
    await Object.assign(device('198.51.100.7'), { cookies: laptop.cookies }).get('/api/session');
    skipSeconds(120);
    expect((await browser.devices()).find(({ current }) => !current)).toMatchObject({
      address: '198.51.100.7',
      created_seconds_ago: 720,
      last_used_seconds_ago: 120,
    });
  });

  test('steady use is written in batches, and a return after a pause at once', async () => {
    const { browser, services } = await signedIn();
    const idleSeconds = async () => (await browser.devices())[0].last_used_seconds_ago;
    skipSeconds(70);
    expect(await idleSeconds()).toBe(70);
    await flushLastUses(services);
    expect(await idleSeconds()).toBe(0);
    skipSeconds(600);
    expect(await idleSeconds()).toBe(0);
  });

  test('a run of wrong passwords does not push other activity out of the list', async () => {
    const { browser, device } = await signedIn({ RATE_LIMITS: 'off' });
    skipSeconds(1);
    for (let guess = 0; guess < 15; guess++)
      await device().post('/api/session', { username: browser.username, password: 'no' });
    const { activity } = await browser.ok('GET', '/api/account/activity');
    expect(activity.map(({ kind }) => kind)).toEqual([...Array(10).fill('wrong_password'), 'signed_in']);
  });

  test('the cleanup job keeps an ended session longer than any code lives, then removes what has expired', async () => {
    const { browser, device, services } = await signedIn();
    await device().signInAs(browser);
    await (await device().logInBy(browser)).delete('/api/session');
    const countAfter = async (seconds) => {
      skipSeconds(seconds);
      await browser.get('/api/session');
      await deleteExpiredSessions(services);
      const rows = (table) => services.db.selectFrom(table).select('id').execute();
      return [(await rows('sessions')).length, (await rows('activity')).length];
    };
    expect(await countAfter(2 * 3600)).toEqual([3, 3]);
    expect(await countAfter(DAY)).toEqual([2, 3]);
    expect(await countAfter(29.5 * DAY)).toEqual([1, 3]);
    expect(await countAfter(60 * DAY)).toEqual([0, 0]);
  });

  test('a server deletes expired rows soon after it starts', async () => {
    const { folder, settings } = await signedIn();
    skipSeconds(31 * DAY);
    const { services } = await startInProcess(settings, folder);
    const sessions = () => services.db.selectFrom('sessions').select('id').execute();
    await expect.poll(sessions, { timeout: 20_000 }).toEqual([]);
  });

  test('the database holds no password, and an argon2id hash in its place', async () => {
    const { services } = await signedIn();
    const [user] = await services.db.selectFrom('users').selectAll().execute();
    expect(user.password_hash).toMatch(/^\$argon2id\$v=19\$m=19456,t=2,p=1\$/);
  });
});
