import { bearer, PASSWORD } from '../lib/tooling/testing/device';
import { dataUrl, png } from '../lib/tooling/testing/pictures';
import { startOpenIdProvider } from '../lib/tooling/testing/openid-upstream';
import { freePort, sleep } from '../lib/tooling/testing/processes';
import { inspectEveryVariant, openConsole, section } from './support/console';
import { DESKTOP, expect, PHONE, test } from './support/fixtures';
import { authCodeIn, button, fillSignIn, inspect, readQrCode, withCookies } from './support/pages';
import { TV } from './support/television';

const ADMIN_TOKEN = 'a'.repeat(32);
const field = (page, label) => page.getByLabel(label, { exact: true });

test('a stale form does not make a removed admin an admin again, and shows what changed @quick', async ({
  launch,
  open,
}) => {
  const server = await launch();
  const { admin, page } = await openConsole(server, open, '/admin');
  const path = `/api/admin/users/${(await server.device().signUp({ nick: 'Bo' })).user.id}`;
  await admin.ok('PATCH', path, { groups: ['admin', 'staff'] });
  await section(page, 'Users');
  await page.getByRole('button', { name: /^Bo/ }).click();
  await field(page, 'Email').fill('bo@example.com');
  await admin.ok('PATCH', path, { groups: ['staff'] });
  await button(page, 'Save').click();
  await expect(page.locator('.changed-elsewhere')).toContainText('Groups: was “admin, staff”, is now “staff”.');
  expect((await admin.ok('GET', path)).email).toBeNull();
  await inspectEveryVariant(page, 'console-stale');
  await button(page, 'Save').click();
  await expect(page.getByText('Saved.')).toBeVisible();
  expect(await admin.ok('GET', path)).toMatchObject({ email: 'bo@example.com', groups: ['staff'] });
});

test("two people's changes to one list or one map are merged, item by item", async ({ launch, open }) => {
  const server = await launch();
  const { admin, page } = await openConsole(server, open, '/admin');
  /** Saves twice: the first is refused for the other person's change. */
  const saveAfter = async (method, path, theirs) => {
    await admin.ok(method, path, theirs);
    await button(page, 'Save').click();
    await expect(page.locator('.changed-elsewhere')).toContainText('their changes and yours');
    await expect(page.locator('.changed-elsewhere')).not.toContainText('replaces theirs');
    await button(page, 'Save').click();
    await expect(page.getByText('Saved.')).toBeVisible();
    return admin.ok('GET', path);
  };

  const user = `/api/admin/users/${(await server.device().signUp({ nick: 'Bo' })).user.id}`;
  await admin.ok('PATCH', user, { groups: ['admin', 'staff'] });
  await section(page, 'Users');
  await page.getByRole('button', { name: /^Bo/ }).click();
  await field(page, 'Groups').fill('admin, staff, ops');
  expect((await saveAfter('PATCH', user, { groups: ['staff'] })).groups.sort()).toEqual(['ops', 'staff']);

  const [scene, offer] = ['/api/admin/scenes/offer', { title: 'Offer', callback: '/account' }];
  await admin.ok('PUT', scene, offer);
  await section(page, 'Scenes');
  await page.getByRole('button', { name: /Offer/ }).click();
  await page.getByRole('main').getByLabel('Language', { exact: true }).selectOption('zh-CN');
  await field(page, 'Title').fill('优惠');
  const { title } = await saveAfter('PUT', scene, { ...offer, title: { en: 'Offer', de: 'Angebot' } });
  expect(title).toEqual({ en: 'Offer', de: 'Angebot', 'zh-CN': '优惠' });

  const [a, b, c] = ['a', 'b', 'c'].map((name) => `https://${name}.example`);
  const app = '/api/admin/apps/shop';
  await admin.ok('PUT', app, { origins: [a, b], allow: ['admin', 'staff'], brand: { name: 'Shop' } });
  await section(page, 'Apps');
  await page.getByRole('button', { name: /^shop/ }).click();
  await page.getByLabel('Web origins').fill([a, b, c].join('\n'));
  await field(page, 'Allowed groups').fill('admin, staff, ops');
  await page.getByText('Advanced').click();
  await field(page, 'Brand name').fill('Store');
  const theirs = { origins: [b], allow: ['staff'], brand: { name: 'Shop', color: '#0a7d55' } };
  expect(await saveAfter('PUT', app, theirs)).toMatchObject({
    origins: [b, c],
    allow: ['staff', 'ops'],
    brand: { name: 'Store', color: '#0a7d55' },
  });
});

test('a draft outlasts the end of the session but holds no secret, and leaving asks first', async ({
  launch,
  open,
}) => {
  const server = await launch();
  const { admin, page } = await openConsole(server, open, '/admin/sign-in');
  await button(page, 'Add a provider').click();
  await field(page, 'Type').selectOption('github');
  await field(page, 'Client ID').fill('half-typed');
  await field(page, 'Client secret').fill('private');
  expect(await page.evaluate(() => JSON.stringify(sessionStorage))).toMatch(/^(?!.*private).*half-typed/);

  const asked = [];
  page.on('dialog', (dialog) => (asked.push(dialog.type()) === 1 ? dialog.dismiss() : dialog.accept()));
  await page.getByRole('link', { name: 'Apps' }).click();
  await expect(field(page, 'Client secret')).toHaveValue('private');
  await admin.delete('/api/session');
  await button(page, 'Save').click();
  await fillSignIn(page, admin.username);
  await expect(page.getByText('Your unsaved changes are back')).toBeVisible();
  await expect(field(page, 'Client ID')).toHaveValue('half-typed');
  await expect(field(page, 'Client secret')).toHaveValue('');

  await section(page, 'Apps');
  expect([asked, await page.evaluate(() => sessionStorage.length)]).toEqual([['confirm', 'confirm'], 0]);
});

test('a draft outlasts re-authentication through a provider', async ({ launch, open, owned }) => {
  const [PORT, credentials] = [await freePort(), { client_id: 'scanpass', client_secret: 'secret' }];
  const redirect_uris = [`http://127.0.0.1:${PORT}/api/auth/callback/staff`];
  const upstream = owned(await startOpenIdProvider({ ...credentials, redirect_uris }, 'u7', { name: 'Mei' }));
  const providers = [
    { type: 'oidc', id: 'staff', name: 'Staff', issuer: upstream.url, groups: ['admin'], ...credentials },
  ];
  const server = await launch({ PORT, CHECK_SECONDS: '6', config: { providers } });
  const page = await open();
  await page.goto(`${server.url}/api/auth/signin/staff?return_to=/admin/brand`);
  await field(page, 'Brand name').fill('Acme');
  await sleep(6000);
  await button(page, 'Save').click();
  await page.getByRole('link', { name: 'Continue with Staff' }).click();
  await expect(page.getByText('Your unsaved changes are back')).toBeVisible();
  await button(page, 'Save').click();
  await expect(page.locator('.masthead')).toContainText('Acme');
});

test('a refusal stands at its field, by its label, in Chinese', async ({ launch, open }) => {
  const server = await launch();
  const { admin } = await openConsole(server, open, '/admin');
  const page = await withCookies(await open({ ...DESKTOP, locale: 'zh-CN' }), admin);
  await page.goto(`${server.url}/admin/apps?new=1`);
  await page.getByRole('button', { name: /^支持 OpenID/ }).click();
  await field(page, '名称').fill('维基');
  const uris = field(page, '重定向 URI（OpenID Connect）');
  await uris.fill('https://wiki.example/callback\nwiki.example');
  await button(page, '保存').click();
  await expect(uris).toBeFocused();
  await expect(uris).toHaveAccessibleDescription(/^重定向 URI（OpenID Connect）第 2 项：须为/);
  await inspect(page, 'console-fault-zh');

  await uris.fill('https://wiki.example/callback');
  await admin.ok('PUT', '/api/admin/apps/openid', { device_grant: true });
  await button(page, '保存').click();
  await expect(field(page, '客户端 ID')).toBeFocused();
  await expect(field(page, '客户端 ID')).toHaveAccessibleDescription(/已被占用/);
});

test('an editor sees three sections, builds a scene, and is told where it may lead', async ({ launch, open }) => {
  const server = await launch({
    ADMIN_TOKEN,
    config: { apps: [{ client_id: 'shop', origins: ['https://shop.example'] }] },
  });
  const editor = await server.device().signUp();
  await server
    .device(bearer(ADMIN_TOKEN))
    .ok('PATCH', `/api/admin/users/${editor.user.id}`, { groups: ['scanpass-editor'] });
  const page = await withCookies(await open(), editor);
  await page.goto(`${server.url}/account`);
  await page.getByRole('link', { name: 'Console' }).click();
  await expect(page.getByRole('navigation').getByRole('link')).toHaveText([
    'Overview',
    'Scenes',
    'Brand',
    'My account',
  ]);
  await expect(page.locator('.no-codes')).toBeVisible();
  await expect(page.locator('.error')).toHaveCount(0);
  await section(page, 'Scenes');
  await button(page, 'Create a scene').click();
  await page.getByLabel('No, it is a public scene').check();
  for (const [label, text] of [
    ['Scene ID', 'offer'],
    ['Title', 'Offer'],
    ['Callback URL', 'https://other.example/'],
  ])
    await field(page, label).fill(text);
  await button(page, 'Save').click();
  await expect(field(page, 'Callback URL')).toHaveAccessibleDescription(
    /must be set by an admin, unless it is at: \/account, https:\/\/shop.example/,
  );
  await field(page, 'Callback URL').fill('https://shop.example/offer');
  await button(page, 'Save').click();
  await expect(page.getByText('Saved.')).toBeVisible();
});

test('a logo can stand for the name and have a dark twin, and a name fits at 200% zoom', async ({ launch, open }) => {
  const [logo, logo_dark] = [dataUrl(png(300, 60, [0, 0, 0])), dataUrl(png(240, 60, [255, 255, 255]))];
  const apps = [{ client_id: 'kids', device_grant: true, brand: { name: 'Lantern Kids' } }];
  const server = await launch({ config: { brand: { name: 'Lantern', logo, logo_dark, hide_name: true }, apps } });
  for (const [options, width] of [
    [DESKTOP, 300],
    [{ ...DESKTOP, colorScheme: 'dark' }, 240],
    [TV, 240],
  ]) {
    const page = await open(options);
    await page.goto(`${server.url}/login`);
    await expect(page.getByRole('img', { name: 'Lantern' })).toHaveJSProperty('naturalWidth', width);
    await expect(page.locator('.brand')).toHaveText('');
  }
  const zoomed = await open({ ...PHONE, viewport: { width: 180, height: 360 } });
  await zoomed.goto(`${server.url}/login?client_id=kids`);
  await expect(zoomed.locator('.brand')).toHaveText('Lantern Kids');
  expect((await zoomed.locator('.brand').boundingBox()).height).toBeLessThan(70);
});

test('by keyboard, the focus follows a pairing and the end of a device', async ({ scanpass, open }) => {
  const owner = await scanpass.device().signUp();
  for (let count = 0; count < 2; count++)
    await scanpass.device().post('/api/session', { username: owner.username, password: PASSWORD });
  const page = await withCookies(await open(), owner);
  await page.goto(`${scanpass.url}/account`);
  const ends = page.getByRole('region', { name: /devices/i }).locator('.rows button', { hasNotText: 'Rename' });
  await expect(ends).toHaveCount(2);
  await ends.first().press('Enter');
  await expect(ends).toHaveCount(1);
  await expect(ends).toBeFocused();

  await page.getByRole('button', { name: /new phone|^Pair/i }).press('Enter');
  await page.getByAltText('QR code').scrollIntoViewIfNeeded();
  await scanpass.device().redeem(authCodeIn(await readQrCode(page)));
  await expect(button(page, 'No')).toBeFocused();
  await page.keyboard.press('Tab');
  await expect(button(page, 'Yes, allow it')).toBeFocused();
});
