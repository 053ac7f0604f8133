import { gzipSync } from 'node:zlib';
import { bearer, IPHONE } from '../lib/tooling/testing/device';
import { expect, test } from './support/fixtures';
import { button, codeIn, expectAccountOf, heading, readQrCode, recordRequests } from './support/pages';

test('/login shows its QR code before any script has come, within 15 KB, and a scan made then counts', async ({
  scanpass,
  open,
}) => {
  const [page, phone] = [await open(), await scanpass.device().signUp({ nick: 'Mei' })];
  const held = [];
  const needed = [];
  await page.route('**/*.js', (route) => held.push(route));
  page.on(
    'response',
    (response) => /document|stylesheet/.test(response.request().resourceType()) && needed.push(response),
  );
  const creations = recordRequests(page, /^POST \/api\/qr$/);
  await page.goto(`${scanpass.url}/login`, { waitUntil: 'commit' });
  await phone.approve(codeIn(await readQrCode(page)));
  const sizes = await Promise.all(needed.map(async (response) => gzipSync(await response.body()).length));
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(15_000);

  await page.route('**/*.js', (route) => route.continue());
  await Promise.all(held.map((route) => route.continue()));
  await expectAccountOf(page, 'Mei');
  expect(creations).toEqual([]);
});

test('a change of language keeps the first code, and coming back from the password gets another', async ({
  scanpass,
  open,
}) => {
  const page = await open();
  await page.goto(`${scanpass.url}/login`);
  const first = await readQrCode(page);
  await page.getByRole('combobox').selectOption('zh-CN');
  await expect(heading(page)).toHaveText('扫码登录');
  expect(await readQrCode(page)).toBe(first);
  await page.getByRole('combobox').selectOption('en');
  await button(page, 'Use a password instead').click();
  await button(page, 'Show a QR code instead').click();
  await readQrCode(page, first);
});

for (const FAST_LANE of ['on', 'off']) {
  test(`with FAST_LANE=${FAST_LANE}, a prefetch, a HEAD and a phone's /login make no code`, async ({ launch }) => {
    const visitor = (await launch({ FAST_LANE, METRICS_TOKEN: 'token' })).device();
    const made = async () =>
      Number(/outcome="created"\} (\d+)/.exec((await visitor.get('/metrics', bearer('token'))).body)?.[1] ?? 0);
    for (const path of ['/login', '/tv']) {
      expect((await visitor.call('HEAD', path)).status).toBe(200);
      for (const headers of [
        { 'sec-purpose': 'prefetch;prerender' },
        { purpose: 'prefetch' },
        { 'x-moz': 'prefetch' },
      ]) {
        expect((await visitor.get(path, headers)).status).toBe(200);
      }
    }
    await fetch(`${visitor.baseUrl}/login`, { headers: { rsc: '1' } }).then((response) => response.text());
    await visitor.get('/login', { 'user-agent': IPHONE });
    expect(await made()).toBe(0);
    for (const path of ['/login', '/tv']) expect((await visitor.get(path)).body).toContain('class="qr"');
    expect(await made()).toBe(2);
  });
}
