import { readFile } from 'node:fs/promises';
import { parse } from 'csv-parse/sync';
import { PASSWORD } from '../lib/tooling/testing/device';
import { OAuthApp } from '../lib/tooling/testing/oauth-app';
import { startReceiver } from '../lib/tooling/testing/receiver';
import { test } from './support/cluster';
import { inspectEveryVariant, openConsole, section, setupLinkOf } from './support/console';
import { expect, PHONE } from './support/fixtures';
import { button, expectAccountOf, heading, readQrCode, withCookies } from './support/pages';
import { asChromium53, choose, TV } from './support/television';

test('on two nodes, a scene goes from the console to the TV, the phone, the chart and the webhook', async ({
  startCluster,
  open,
  owned,
}) => {
  const receiver = owned(await startReceiver());
  const { url, nodes, device } = await startCluster({ config: { webhooks: [receiver.webhook] } });
  const { page } = await openConsole(nodes[0], open, '/admin/scenes', device());
  await button(page, 'Create a scene').click();
  await page.getByLabel('Yes, for the user’s own screen').check();
  await page.getByLabel('Scene ID').fill('spring');
  await page.getByLabel('Title').fill('Spring voucher');
  await page.getByLabel('Callback URL').fill('/account');
  await button(page, 'Save').click();
  await expect(page.getByRole('group', { name: 'Link', exact: true })).toContainText(`${url}/scene/spring`);

  const viewer = await device().signUp({ nick: 'Viewer' });
  for (const node of nodes) {
    const offer = () => viewer.copy(node.url).call('POST', '/api/reverse', { scene: 'spring' });
    await expect.poll(async () => (await offer()).status, { timeout: 5000 }).toBe(201);
  }
  const tv = await withCookies(await asChromium53(await open(TV)), viewer);
  await tv.goto(`${url}/tv`);
  await choose(tv, 'Spring voucher');
  const phone = await open(PHONE);
  await phone.goto(await readQrCode(tv));
  await button(phone, 'Continue as Viewer').click();
  await expectAccountOf(phone, 'Viewer');
  await expect
    .poll(() => receiver.dataOf('scene.redeemed'))
    .toMatchObject([{ scene: 'spring', user_id: viewer.user.id }]);

  // One code from each node, and the TV's.
  const counts = page.getByRole('table', { name: 'By scene' }).getByRole('row', { name: 'spring' }).getByRole('cell');
  await expect(async () => {
    await page.goto(`${url}/admin`);
    await expect(counts).toHaveText(['3', '1', '1', '0', '0', '2'], { timeout: 2000 });
  }).toPass({ timeout: 20_000 });
  await expect(page.locator('.chart-plot .mark-confirmed')).toHaveCount(2);
  await expect(page.getByText(/Checks that passed/)).toBeVisible();
  await inspectEveryVariant(page, 'console-overview');
});

test("the banner's link makes the first admin, who manages people and finds it in the audit log @quick", async ({
  launch,
  open,
}) => {
  const server = await launch();
  const page = await open();
  await page.goto(await setupLinkOf(server));
  await page.getByLabel('Username').fill('mei');
  await page.getByLabel('Password').fill(PASSWORD);
  await page.getByLabel('Password').press('Enter');
  await expect(heading(page)).toHaveText('Overview');

  const guest = await server.device().signUp({ nick: '=1+1' });
  await section(page, 'Users');
  await expect(page.locator('.choices li')).toHaveCount(2);
  await inspectEveryVariant(page, 'console-people');
  await page.getByRole('button', { name: /^mei/ }).click();
  await page.getByLabel('Groups', { exact: true }).fill('staff');
  page.once('dialog', (dialog) => dialog.accept());
  await button(page, 'Save').click();
  await expect(page.locator('.error')).toContainText('That would leave no admin');
  page.once('dialog', (dialog) => dialog.accept());
  await button(page, 'All users').click();

  await page.getByLabel('Search').fill('=1');
  await expect(page.locator('.choices li')).toHaveCount(1);
  await page.getByRole('button', { name: /^=1\+1/ }).click();
  await page.getByLabel('Email', { exact: true }).fill('guest@example.com');
  await page.getByLabel('Groups', { exact: true }).fill('staff, kids');
  await button(page, 'Save').click();
  await expect(page.getByText('Saved.')).toBeVisible();
  expect(await guest.ok('GET', '/api/account')).toMatchObject({
    email: 'guest@example.com',
    groups: ['kids', 'staff'],
  });
  await button(page, 'Create a recovery link').click();
  expect(await readQrCode(page)).toContain(`${server.url}/recover/`);
  await inspectEveryVariant(page, 'console-person');
  await button(page, 'Disable').click();
  await expect(button(page, 'Enable')).toBeVisible();
  expect((await guest.get('/api/session')).status).toBe(401);
  await button(page, 'All users').click();

  await button(page, 'Invite').click();
  await button(page, 'Create the link').click();
  await expect(page.getByRole('group', { name: 'Invitation link' })).toContainText('/signup?invitation=');
  await expect(button(page, 'Revoke')).toBeVisible();
  await inspectEveryVariant(page, 'console-invitations');

  await section(page, 'Audit log');
  await expect(page.getByRole('row', { name: 'Made a recovery link' })).toContainText(/mei[^]*127\.0\.0\.1/);
  await inspectEveryVariant(page, 'console-audit');
  await page.getByLabel('Action').selectOption('user.changed');
  await expect(page.locator('.audit tbody tr')).toHaveCount(2);
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Export CSV').click()]);
  expect(parse(await readFile(await download.path()), { bom: true, columns: true })).toMatchObject(
    Array(2).fill({ action: 'user.changed', actor: 'mei', target: guest.username }),
  );

  const outsider = await withCookies(await open(), await server.device().signUp());
  await outsider.goto(`${server.url}/admin/people`);
  await expect(heading(outsider)).toContainText('admins');
  await expect(outsider.getByRole('navigation')).toHaveCount(0);
});

test('an app that is added in the console logs in at once, and its secret is shown once @quick', async ({
  launch,
  open,
}) => {
  const server = await launch({ config: { apps: [{ client_id: 'box', device_grant: true }] } });
  const { admin, page } = await openConsole(server, open, '/admin/apps');
  const redirect_uris = ['https://wiki.example/callback'];
  await button(page, 'Create an app').click();
  await page.getByRole('button', { name: /^An app with OpenID/ }).click();
  await page.getByText('Advanced').click();
  await page.getByLabel('Client ID').fill('wiki');
  await page.getByLabel('Name', { exact: true }).fill('Team wiki');
  await page.getByLabel('Redirect URIs (OpenID Connect)').fill(redirect_uris[0]);
  await page.getByLabel('Sites behind the gate').fill('https://notes.example');
  await button(page, 'Save').click();
  await expect(page.locator('.error')).toContainText(['Allowed groups']);
  await page.getByLabel('Allowed groups').fill('admin');
  await button(page, 'Save').click();
  const client_secret = await page.getByRole('group', { name: 'Client secret' }).locator('pre').textContent();
  await expect(page.getByRole('group', { name: /^Caddy/ })).toContainText('notes.example');
  await expect(page.locator('.status-line')).toHaveText('Waiting for its first login.');
  await inspectEveryVariant(page, 'console-app');
  const wiki = new OAuthApp(server.device(), { client_id: 'wiki', client_secret, redirect_uris });
  expect((await wiki.logIn(admin)).claims.sub).toBe(admin.user.id);

  await button(page, 'All apps').click();
  await inspectEveryVariant(page, 'console-apps');
  await page.getByRole('button', { name: /^Team wiki/ }).click();
  await expect(page.getByRole('group', { name: 'OpenID Connect' })).toBeVisible();
  expect(await page.content()).not.toContain(client_secret);
  await button(page, 'All apps').click();
  await page.getByRole('button', { name: /^box/ }).click();
  await expect(page.getByLabel('Name', { exact: true })).toBeDisabled();
  await expect(page.locator('.callout')).toContainText('scanpass.yaml');
});

test("no user's page loads any of the console", async ({ scanpass, open }) => {
  const [signedOut, signedIn] = [await open(), await withCookies(await open(), await scanpass.device().signUp())];
  const { key } = await scanpass.device().newCode();
  for (const [page, paths] of [
    [signedOut, ['/login', '/signin', '/signup', '/tv', '/embed']],
    [signedIn, [`/confirm/${key}`, '/account']],
  ]) {
    const loading = [];
    page.on('response', (response) => {
      if (/document|script|stylesheet/.test(response.request().resourceType())) loading.push(response.text());
    });
    for (const path of paths) {
      await page.goto(scanpass.url + path);
      const files = await Promise.all(loading.splice(0));
      expect(files.length, path).toBeGreaterThan(1);
      expect(files.join().match(/api\/admin|console-page|Audit log|scanpass-draft/g), path).toBeNull();
    }
  }
});
