import { expect, test } from 'vitest';
import { hashToken } from '@/lib/platform/base/tokens';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { bearer } from '@/lib/tooling/testing/device';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { SHOP, startWithApps, WIKI } from '@/lib/tooling/testing/oauth';
import { deleteExpiredRecords } from './records';

const DAY = 24 * 3600;

describeEachDatabase('grants', (fresh) => {
  async function claimForShop(browser, phone) {
    const code = await browser.newCode({ client_id: 'shop' });
    await phone.approve(code);
    return (await browser.ok('POST', `/api/qr/${code.key}/claim`, { authorization: {} }, bearer(code.secret)))
      .authorization;
  }

  test('revoking an access token ends only that token; revoking the refresh token signs the TV out', async () => {
    const { tvApp, device } = await startWithApps(await fresh());
    const owner = await device().signUp();
    const tokens = await tvApp.logInDevice(owner);

    const revoked = await tvApp.post('revoke', { token: tokens.access_token });
    expect([revoked.status, revoked.headers.get('content-type')]).toEqual([200, null]);
    expect((await tvApp.userinfo(tokens)).status).toBe(401);
    const renewed = (await tvApp.refresh(tokens)).body;
    expect((await tvApp.userinfo(renewed)).status).toBe(200);

    await tvApp.post('revoke', { token: renewed.refresh_token });
    expect((await tvApp.userinfo(renewed)).status).toBe(401);
    expect(await owner.devices()).toHaveLength(1);
  });

  test.for(['revokes', 'reuses'])(
    "when the widget's app %s its refresh token, only its own login ends",
    async (verb) => {
      // Only the token of an app with no secret rotates.
      const PUBLIC = { ...SHOP, client_secret: undefined };
      const { app, wiki, device } = await startWithApps({ ...(await fresh()), config: { apps: [PUBLIC, WIKI] } });
      const [shop, browser, code_verifier] = [app(PUBLIC), device(), 'v'.repeat(43)];
      const code = await browser.newCode({ client_id: 'shop' });
      await (await device().signUp()).approve(code);
      const body = { authorization: { code_challenge: hashToken(code_verifier) } };
      const { authorization } = await browser.ok('POST', `/api/qr/${code.key}/claim`, body, bearer(code.secret));
      const tokens = await shop.exchange({ ...authorization, code_verifier });
      const others = await wiki.logIn(browser);

      if (verb === 'revokes') await shop.post('revoke', { token: tokens.refresh_token });
      else {
        await shop.refresh((await shop.refresh(tokens)).body);
        skipSeconds(61);
        await shop.refresh(tokens);
      }
      expect([(await shop.userinfo(tokens)).status, (await wiki.userinfo(others)).status]).toEqual([401, 200]);
      expect(await browser.isSignedIn()).toBe(true);
    },
  );

  test("a session claimed by an app's own page has no cookie, and ends with its tokens", async () => {
    const { shop, device } = await startWithApps(await fresh());
    const owner = await device().signUp();
    const tokens = await shop.exchange(
      await claimForShop(device('127.0.0.1', { origin: 'https://shop.example' }), owner),
    );
    await shop.post('revoke', { token: tokens.refresh_token });
    expect(await owner.devices()).toHaveLength(1);
  });

  test('silent logins leave nothing behind if unused, and at most 50 logins if used', async () => {
    const { shop, wiki, device, services } = await startWithApps(await fresh());
    const browser = await device().signUp();
    const rowsAfter = async (seconds) => {
      skipSeconds(seconds);
      await deleteExpiredRecords(services.db);
      return (await services.db.selectFrom('oauth_records').select('id').execute()).length;
    };
    for (let count = 0; count < 10; count++) await shop.begin(browser, { prompt: 'none' });
    expect(await rowsAfter(121)).toBe(0);

    const [otherApp, abandoned] = [await wiki.logIn(browser), await shop.logIn(browser)];
    let active = await shop.logIn(browser);
    for (let count = 0; count < 60; count++) {
      skipSeconds(1);
      await shop.logIn(browser, { prompt: 'none' });
      if (count === 30) active = (await shop.refresh(active)).body;
    }
    // A grant and a refresh token for each login.
    expect(await rowsAfter(DAY)).toBe(2 * (50 + 1));
    const refreshes = [wiki.refresh(otherApp), shop.refresh(active), shop.refresh(abandoned)];
    expect((await Promise.all(refreshes)).map(({ status }) => status)).toEqual([200, 200, 400]);
  });

  test('a login that keeps refreshing lasts for months', async () => {
    const { tvApp, device, services } = await startWithApps(await fresh());
    let tokens = await tvApp.logInDevice(await device().signUp());
    for (let month = 0; month < 3; month++) {
      skipSeconds(29 * DAY);
      await deleteExpiredRecords(services.db);
      tokens = (await tvApp.refresh(tokens)).body;
    }
    expect((await tvApp.userinfo(tokens)).status).toBe(200);
  });
});
