import { PASSWORD } from '../lib/tooling/testing/device';
import { OAuthApp } from '../lib/tooling/testing/oauth-app';
import { startSmtp } from '../lib/tooling/testing/smtp';
import { openConsole, section } from './support/console';
import { DESKTOP, expect, test } from './support/fixtures';
import { button, heading, inspect, withCookies } from './support/pages';

const NARROW = { width: 320, height: 640 };
const WIKI = 'https://wiki.example';
const field = (page, label) => page.getByLabel(label, { exact: true });

test("an app's status follows its settings, its proxy and its groups, and is not guessed", async ({ launch, open }) => {
  const server = await launch();
  const { admin, page } = await openConsole(server, open, '/admin');
  const redirect_uris = [`${WIKI}/callback`];
  const app = { client_id: 'wiki', client_secret: 'secret', redirect_uris, gate: [WIKI], allow: ['admin'] };
  await admin.ok('PUT', '/api/admin/apps/wiki', app);
  await new OAuthApp(server.device(), app).logIn(admin);
  await page.setViewportSize(NARROW);
  await page.goto(`${server.url}/admin/apps?id=wiki`);
  const status = page.locator('.status-line');
  await expect(status).toHaveClass(/success/);

  await page.getByLabel('Sites behind the gate').fill('https://docs.example');
  await button(page, 'Save').click();
  await expect(status).toContainText('Not known to work with its present settings');
  await server.device().get('/api/gate/nginx', { 'x-original-url': `${WIKI}/` });
  await expect(status).toContainText(`The origin ${WIKI} is not under "gate"`);
  await inspect(page, 'console-app-in-doubt');
  const chinese = await withCookies(await open({ ...DESKTOP, viewport: NARROW, locale: 'zh-CN' }), admin);
  await chinese.goto(page.url());
  await expect(chinese.locator('.status-line')).toContainText('代理');
  await inspect(chinese, 'console-app-in-doubt-zh');

  await field(page, 'Allowed groups').fill('staf');
  await button(page, 'Save').click();
  await expect(status).toContainText('Nobody can enter');
  await page.route('**/status', (route) => route.abort());
  await expect(status).toHaveText('Its status could not be read.');
  await page.reload();
  await expect(status).toHaveText('Its status could not be read.');
});

test('a disabled user cannot enter, and an admin is asked before shutting themselves out', async ({ launch, open }) => {
  const server = await launch({ config: { apps: [{ client_id: 'box', device_grant: true }] } });
  const { admin, page } = await openConsole(server, open, '/admin');
  const { user, username } = await server.device().signUp({ nick: 'Élodie' });
  await admin.ok('PATCH', `/api/admin/users/${user.id}`, { disabled: true, groups: ['admin'] });
  await server.device().post('/api/session', { username, password: PASSWORD });
  await page.setViewportSize(NARROW);
  await page.goto(`${server.url}/admin/people?id=${user.id}`);
  await expect(page.getByRole('region', { name: 'Apps' })).toContainText('Cannot enter: disabled');
  await expect(page.getByRole('region', { name: 'Latest refusals' })).toContainText('the account was disabled');
  await inspect(page, 'console-user-disabled');
  await button(page, 'Enable').click();
  await expect(page.getByRole('region', { name: 'Apps' })).toContainText('Can enter');

  await page.goto(`${server.url}/admin/audit`);
  await field(page, 'Account').fill('The command line');
  await expect(page.locator('.audit tbody tr')).toHaveText([/The command line/]);

  await page.goto(`${server.url}/admin/people?id=${admin.user.id}`);
  await field(page, 'Groups').fill('staff');
  const question = page.waitForEvent('dialog').then((dialog) => dialog.dismiss().then(() => dialog.message()));
  await button(page, 'Save').click();
  expect(await question).toContain('your own');
  await button(page, 'Disable').click();
  await expect(page.getByText('This is your own account')).toBeVisible();
  await inspect(page, 'console-disable-self');
  expect((await admin.ok('GET', '/api/account')).groups).toEqual(['admin']);
  await button(page, 'Yes, disable').click();
  await expect.poll(() => admin.isSignedIn()).toBe(false);
});

test('mail says "Saved" only of what it keeps, and Health follows it', async ({ launch, open, owned }) => {
  const smtp = owned(await startSmtp('secret'));
  const { page } = await openConsole(await launch(), open, '/admin/mail');
  const save = async (fields) => {
    for (const [label, text] of Object.entries(fields)) await field(page, label).fill(text);
    await button(page, 'Save').click();
  };
  await save({ Host: '127.0.0.1', Port: String(smtp.port), Password: 'secret' });
  await expect(field(page, 'Username')).toHaveAccessibleDescription('Username: is required.');
  await save({ Host: '', Username: 'scanpass' });
  await expect(field(page, 'Host')).toHaveAccessibleDescription(/^Host: is required/);
  // As a proxy's own login page would answer.
  await page.route('**/api/admin/settings', (route) => route.fulfill({ body: '<html>' }), { times: 1 });
  await save({ Host: '127.0.0.1' });
  await expect(page.getByText('The server did not answer.')).toBeVisible();
  await save({});
  await expect(page.getByText('Saved.', { exact: true })).toBeVisible();

  await section(page, 'Overview');
  const health = page.getByRole('region', { name: 'Health' });
  await expect(health).toContainText(/The mail server at SMTP_URL answers[^]*Checked: .*\d:\d\d/);
  await section(page, 'Mail');
  await save({ Password: 'wrong' });
  await expect(page.getByText('Saved.', { exact: true })).toBeVisible();
  await section(page, 'Overview');
  await expect(health).toContainText(/cannot be used[^]*Checked: /);
  await page.setViewportSize(NARROW);
  await inspect(page, 'console-health');
});

test('a new app or provider is offered an id that is free', async ({ launch, open }) => {
  const server = await launch();
  const { admin, page } = await openConsole(server, open, '/admin/apps');
  for (const name of ['客厅', '卧室']) {
    await button(page, 'Create an app').click();
    await page.getByRole('button', { name: /^A TV or/ }).click();
    await field(page, 'Name').fill(name);
    await button(page, 'Save').click();
    await expect(heading(page)).toHaveText(name);
    await button(page, 'All apps').click();
  }
  expect((await admin.ok('GET', '/api/admin/apps')).apps).toMatchObject([
    { client_id: 'device' },
    { client_id: 'device-2' },
  ]);

  await admin.ok('PUT', '/api/admin/providers/github', { type: 'github', client_id: 'a', client_secret: 'b' });
  await section(page, 'Providers and sign-up');
  await button(page, 'Add a provider').click();
  await field(page, 'Type').selectOption('github');
  await expect(field(page, 'Provider ID')).toHaveValue('github-2');
});
