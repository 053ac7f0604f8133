import * as oidc from 'openid-client';
import { bearer, outcome } from '../lib/tooling/testing/device';
import { sleep } from '../lib/tooling/testing/processes';
import { refusalOf, SHOP_SECRET, test } from './support/apps';
import { expect, PHONE } from './support/fixtures';
import { codeIn, confirmButton, heading, inspect, withCookies } from './support/pages';
import { importRecipe } from './support/recipes';

const GRANT = 'urn:ietf:params:oauth:grant-type:device_code';

async function tvApp(apps) {
  const { scanpass, logIn } = await importRecipe('device.js', apps.environment);
  const begin = () => oidc.initiateDeviceAuthorization(scanpass, {});
  const poll = ({ device_code }) => oidc.genericGrantRequest(scanpass, GRANT, { device_code });
  const logInBy = async (phone) => {
    const request = await begin();
    await phone.approve(request);
    return poll(request);
  };
  return { scanpass, logIn, begin, poll, logInBy };
}

test('openid-client completes the grant; from another network the phone compares the short code @quick', async ({
  apps,
  open,
}) => {
  const { scanpass, logIn } = await tvApp(apps);
  const owner = await apps.device().signUp({ nick: 'Mei' });
  const phone = await withCookies(
    await open({ ...PHONE, extraHTTPHeaders: { 'x-forwarded-for': '203.0.113.5' } }),
    owner,
  );
  const tokens = await logIn(async (qrUrl, shortCode) => {
    await phone.goto(qrUrl);
    await expect(phone.getByRole('main')).toContainText(new RegExp(`Shop for TV.*${shortCode}`));
    await expect(phone.getByLabel('Two digits')).toHaveCount(0);
    await inspect(phone, 'device-approval');
    await confirmButton(phone).click();
    await expect(phone.getByLabel('My device shows this same short code')).toBeFocused();
    await phone.keyboard.press('Space');
    await confirmButton(phone).click();
    await expect(heading(phone)).toHaveText(/^Waiting for the screen$|^The screen is signed in$/);
  });

  expect(tokens.claims()).toMatchObject({ sub: owner.user.id, name: 'Mei', amr: ['qr'] });
  expect((await owner.devices())[0]).toMatchObject({ via: 'qr', app: 'Shop for TV' });
  const renewed = await oidc.refreshTokenGrant(scanpass, tokens.refresh_token);
  expect(renewed.next_refresh_time).toBe(6600);
  await oidc.tokenRevocation(scanpass, renewed.refresh_token);
  expect(await owner.devices()).toHaveLength(1);
});

test('a client that polls every 5 s ± 0.5 s, or far faster, is never told to slow down', async ({ apps }) => {
  const { begin, poll } = await tvApp(apps);
  const request = await begin();
  for (const delayMs of [0, 0, 4500, 5500]) {
    await sleep(delayMs);
    expect(await refusalOf(poll(request))).toBe('authorization_pending');
  }
  await (await apps.device().signUp()).approve(codeIn(request.verification_uri_complete));
  expect(await refusalOf(poll(request))).toBe('accepted');
});

test('a device code gives tokens once, to its own app, and never a cookie', async ({ apps }) => {
  const { begin, poll } = await tvApp(apps);
  const owner = await apps.device().signUp();
  const request = await begin();
  expect(await owner.ok('POST', '/api/qr/lookup', request)).toEqual({ key: request.key });
  await owner.approve(request);
  expect((await apps.device().status(request)).body.state).toBe('confirmed');
  expect(outcome(await apps.device().claim(request))).toBe('403 forbidden');
  expect(await refusalOf(poll({ device_code: `${request.key}.guess` }))).toBe('invalid_grant');
  expect(await refusalOf(oidc.initiateDeviceAuthorization(apps.shop.scanpass, {}))).not.toBe('accepted');

  const racers = await Promise.all(Array.from({ length: 10 }, () => refusalOf(poll(request))));
  expect(racers.sort()).toEqual(['accepted', ...Array(9).fill('invalid_grant')]);
  expect(await owner.devices()).toHaveLength(2);
});

test('a cancelled code is denied, and an old one has expired', async ({ launchApps }) => {
  const apps = await launchApps({ CODE_TTL_SECONDS: '3' });
  const { begin, poll } = await tvApp(apps);
  const owner = await apps.device().signUp();
  const request = await begin();
  await owner.scan(request);
  await owner.cancel(request);
  expect(await refusalOf(poll(request))).toBe('access_denied');
  await expect.poll(() => refusalOf(poll(request))).toBe('expired_token');
});

test('the access token of a TV app starts reverse logins, and does nothing else', async ({ apps }) => {
  const owner = await apps.device().signUp();
  const tokens = await (await tvApp(apps)).logInBy(owner);
  const [tv, phone] = [apps.device(bearer(tokens.access_token)), apps.device()];
  expect(outcome(await phone.redeem(await tv.offer({ scene: 'account' })))).toBe('200');
  expect(outcome(await tv.scan(await phone.newCode()))).toBe('401 unauthenticated');
  expect(outcome(await tv.get('/api/sessions'))).toBe('401 unauthenticated');
  expect(outcome(await apps.device(bearer(tokens.refresh_token)).post('/api/reverse'))).toBe('401 unauthenticated');

  await owner.delete(`/api/sessions/${tokens.claims().sid}`);
  expect([outcome(await tv.post('/api/reverse')), await phone.isSignedIn()]).toEqual(['401 unauthenticated', false]);
});

test('an app that is not allowed to starts no reverse login', async ({ launchApps }) => {
  const apps = await launchApps({
    config: { apps: [{ client_id: 'shop', client_secret: SHOP_SECRET, redirect_uris: ['${SHOP_URL}/callback'] }] },
  });
  const { access_token } = await apps.logIn(await apps.device().signUp());
  expect(outcome(await apps.device(bearer(access_token)).post('/api/reverse'))).toBe('403 forbidden');
});
