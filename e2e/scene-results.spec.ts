import { readScene } from 'scanpass/server';
import { test } from './support/cluster';
import { DESKTOP, expect } from './support/fixtures';
import { button, inspect, readQrCode, withCookies } from './support/pages';
import { BUSINESS, redeemForRef, report } from './support/scenes';
import { asChromium53, TV } from './support/television';

const LONGEST = 'The card was declined by the bank that issued it. '.repeat(4).trim();
const shopAt = ({ url }) => ({ baseUrl: url, clientId: 'shop', clientSecret: BUSINESS.apps[0].client_secret });

test('the TV page goes from waiting to a failure to paid, with the app reporting to the other node', async ({
  startCluster,
  open,
}) => {
  const { nodes, device } = await startCluster({ config: BUSINESS });
  const tv = await withCookies(await asChromium53(await open(TV)), await device().signUp());
  await tv.goto(`${nodes[0].url}/tv?scene=pay`);
  const ref = await redeemForRef(nodes[1], await readQrCode(tv));
  await expect(tv.locator('#scene')).toContainText('The result will show here');
  await inspect(tv, 'tv-awaiting');
  await report(nodes[1], { ref, outcome: 'failed', message: LONGEST });
  await expect(tv.locator('#scene')).toContainText(LONGEST);
  await expect(button(tv, 'Close')).toBeInViewport({ ratio: 1 });
  await inspect(tv, 'tv-failed');
  expect(await readScene(ref, shopAt(nodes[0]))).toMatchObject({ scene: 'pay', result: { outcome: 'failed' } });

  expect(await report(nodes[1], { ref, outcome: 'done', message: 'Paid' })).toBe(true);
  await expect(tv.locator('#scene .instruction')).toHaveText('Paid');
  await expect(button(tv, 'Close')).toBeFocused();
  await inspect(tv, 'tv-paid');
});

test('<Scene> hears the result by polling where the stream is blocked, and keeps it as text @quick', async ({
  launch,
  open,
}) => {
  const server = await launch({ config: BUSINESS });
  const page = await withCookies(await open(DESKTOP), await server.device().signUp());
  await page.route('**/events', (route) => route.abort());
  await page.goto(`${server.url}/scene/pay`);
  const ref = await redeemForRef(server, await readQrCode(page));
  await expect(page.getByRole('status')).toContainText('The result will show here');
  await report(server, { ref, outcome: 'done', message: '<img src=x> {paid}' });
  await expect(page.locator('.instruction')).toHaveText('<img src=x> {paid}');
  await inspect(page, 'scene-paid');
});

test('the screen says so when no result can come any more', async ({ launch, open }) => {
  const server = await launch({ config: BUSINESS });
  const page = await withCookies(await open(DESKTOP), await server.device().signUp());
  await page.goto(`${server.url}/scene/pay`);
  const ref = await redeemForRef(server, await readQrCode(page));
  await expect(page.getByRole('status')).toContainText('The result will show here');
  await server.stop();
  await server.start();
  await expect(page.getByRole('status')).toContainText('No result has come');
  expect(await report(server, { ref, outcome: 'done' })).toBe(false);
});

for (const FAST_LANE of ['on', 'off']) {
  test(`with FAST_LANE=${FAST_LANE}, the app reads a scene, and the reference reaches no log`, async ({ launch }) => {
    const server = await launch({ config: BUSINESS, LOG_LEVEL: 'debug', FAST_LANE });
    const tv = await server.device().signUp();
    const code = await tv.offer({ scene: 'pay', params: { order: '42' } });
    const ref = await redeemForRef(server, code.qr_url);
    const shop = shopAt(server);
    expect(await readScene(ref, shop)).toEqual({
      scene: 'pay',
      params: { order: '42' },
      user: { id: tv.user.id, identities: [] },
    });
    await expect(readScene(ref, { ...shop, clientSecret: 'wrong' })).rejects.toThrow('401');
    await tv.answer(code, 'revoke');
    expect(await readScene(ref, shop)).toBeUndefined();
    await server.stop();
    expect(server.output).toContain('/api/scene-results/{ref}');
    for (const part of ref.split('.')) expect(server.output).not.toContain(part);
  });
}
