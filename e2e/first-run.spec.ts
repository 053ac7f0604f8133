import { join } from 'node:path';
import { outcome, PASSWORD } from '../lib/tooling/testing/device';
import { OAuthApp } from '../lib/tooling/testing/oauth-app';
import { startOpenIdProvider } from '../lib/tooling/testing/openid-upstream';
import { freePort } from '../lib/tooling/testing/processes';
import { startReceiver } from '../lib/tooling/testing/receiver';
import { startSmtp } from '../lib/tooling/testing/smtp';
import { PUBLIC_HOST } from './support/chromium';
import { test } from './support/cluster';
import { run } from './support/command';
import { inspectEveryVariant, openConsole, section, setupLinkOf, tabTo } from './support/console';
import { expect } from './support/fixtures';
import { button, heading, inspect } from './support/pages';
import { NEXT_START, ROOT } from './support/scanpass';
import { htmlAnswer, startSite } from './support/sites';

const CREDENTIALS = { client_id: 'scanpass', client_secret: 'the secret that the provider gave' };
const snippet = (page, name) => page.getByRole('group', { name, exact: true }).locator('pre');

test('on two nodes and by keyboard alone, from an empty database to a user entering an app through a provider', async ({
  startCluster,
  open,
  owned,
}) => {
  test.setTimeout(180_000);
  const { url, nodes, device } = await startCluster({});
  const site = owned(await startSite(() => htmlAnswer('Grafana')));
  const [link, otherLink] = await Promise.all(nodes.map(setupLinkOf));
  expect(link).toBe(otherLink);

  const page = await open();
  const press = (control, key = 'Enter') => tabTo(page, control).then(() => page.keyboard.press(key));
  const type = (label, text) =>
    press(page.getByLabel(label, { exact: true }), 'ControlOrMeta+a').then(() => page.keyboard.type(text));
  const go = (name) => press(page.getByRole('link', { name, exact: true }));
  await page.goto(link);
  await expect(heading(page)).toHaveText('Become the first admin');
  await inspect(page, 'setup');
  await type('Username', 'mei');
  await type('Password', PASSWORD);
  await press(button(page, 'Create account'));
  await expect(page.getByText('First steps: 0 of 5 done')).toBeVisible();
  await inspectEveryVariant(page, 'console-checklist');

  await go('Choose who may sign up');
  await press(page.getByLabel('Anyone', { exact: true }), 'ArrowDown');
  await press(button(page, 'Save'));
  await expect(page.getByText('Saved.', { exact: true })).toBeVisible();
  await press(button(page, 'Add a provider'));
  await type('Provider ID', 'staff');
  const redirect_uris = [await snippet(page, 'Callback URL').textContent()];
  const upstream = owned(await startOpenIdProvider({ ...CREDENTIALS, redirect_uris }, 'u7', { name: 'Bo' }));
  await type('Name', 'Staff login');
  await type('Issuer URL', `${upstream.url}/wrong`);
  await type('Client ID', CREDENTIALS.client_id);
  await type('Client secret', CREDENTIALS.client_secret);
  await type('Groups of its users', 'Staff');
  await press(page.getByLabel('New users'), 'ArrowDown');
  await press(button(page, 'Save'));
  await expect(page.getByLabel('Issuer URL')).toBeFocused();
  await expect(page.getByLabel('Issuer URL')).toHaveAccessibleDescription(
    /^Issuer URL: failed its check: .*names the issuer/,
  );
  await inspectEveryVariant(page, 'console-provider');
  await type('Issuer URL', upstream.url);
  await page.keyboard.press('Enter');
  await expect(heading(page)).toHaveText('Staff login');
  await press(button(page, 'All providers'));
  await expect(page.getByLabel('Only people who are invited')).toBeChecked();
  await inspectEveryVariant(page, 'console-sign-in');

  await go('Apps');
  await press(button(page, 'Create an app'));
  await expect(page.getByText('What is it?')).toBeVisible();
  await inspectEveryVariant(page, 'console-app-kinds');
  await press(button(page, 'Grafana'));
  await type('Its URL', site.url);
  await type('Allowed groups', 'staff');
  await expect(page.getByText('There is a group “Staff”')).toBeVisible();
  await inspectEveryVariant(page, 'console-app-new');
  await press(button(page, 'Save'));
  const status = page.locator('.status-line');
  await expect(status).toContainText('Nobody can enter');
  const recipe = await snippet(page, 'Grafana').textContent();
  const setting = (name) => new RegExp(`^${name} = (.*)$`, 'm').exec(recipe)[1];
  const grafana = new OAuthApp(device(), {
    client_id: setting('client_id'),
    client_secret: setting('client_secret'),
    redirect_uris: [`${setting('root_url')}/login/generic_oauth`],
  });

  const user = await open();
  for (const node of nodes)
    await expect.poll(async () => (await node.device().get(grafana.authorizePath())).status).toBe(303);
  await user.goto(url + grafana.authorizePath());
  await button(user, 'Sign in another way').click();
  await user.getByRole('link', { name: 'Continue with Staff login' }).click();
  await expect(user).toHaveURL(/error=access_denied/);
  await expect(status).toContainText('Bo was in Staff, but Grafana allowed only staff. Upper and lower case count');
  await inspectEveryVariant(page, 'console-app-refused');

  await press(button(page, 'Staff'));
  await expect(page.getByLabel('Allowed groups')).toHaveValue('Staff');
  await press(button(page, 'Save'));
  await expect(async () => {
    await user.goto(url + grafana.authorizePath());
    expect((await grafana.finish(new URL(user.url()))).claims?.name).toBe('Bo');
  }).toPass();
  await expect(status).toContainText('Its last login worked');
  await inspectEveryVariant(page, 'console-app-working');

  await go('Users');
  await press(page.getByRole('button', { name: /^Bo/ }));
  await expect(page.getByRole('region', { name: 'Latest refusals' })).toContainText('allowed only staff');
  await expect(page.getByRole('region', { name: 'Apps' })).toContainText('Can enter');
  await inspectEveryVariant(page, 'console-user-refused');
  await go('Audit log');
  await expect(page.getByRole('row', { name: 'Was refused' }).last()).toContainText('allowed only staff');
  await go('Providers and sign-up');
  await press(page.getByRole('button', { name: /^Staff login/ }));
  await press(button(page, 'Delete'));
  await expect(page.getByText('left with no way to sign in: 1.')).toBeVisible();
  await go('Overview');
  await expect(page.getByText('First steps: 2 of 5 done')).toBeVisible();
  expect((await device().get(link)).body).toContain('expired');
});

const SCANPASS = [process.execPath, join(ROOT, 'dist/scanpass.js')];
const ON_TERMINAL = ['script', '-qefc', `exec "${SCANPASS.join('" "')}"`, '/dev/null'];
const OUTPUTS = { 'the log': SCANPASS, 'the log of next start': NEXT_START, 'a terminal': ON_TERMINAL };
const CLOSED = /Sign-up is closed.*SIGNUP=open/;

/** What the next start prints, up to its advice for the first admin. */
async function restart(server) {
  await server.stop();
  server.output = '';
  await server.start();
  await expect.poll(() => server.output).toContain('first admin');
  return server.output;
}

test('under a public name sign-up is closed, the first admin gets in, and the console says how to open it', async ({
  launch,
  open,
  owned,
}) => {
  const PORT = await freePort();
  const PUBLIC_URL = `http://${PUBLIC_HOST}:${PORT}`;
  // The overview's checks visit PUBLIC_URL. This keeps them on loopback.
  const HTTP_PROXY = owned(await startSite(() => new Response(null, { status: 502 }))).directUrl;
  const [server, page, stranger] = [await launch({ PORT, PUBLIC_URL, HTTP_PROXY }), await open(), await open()];
  await stranger.goto(`${PUBLIC_URL}/signup`);
  await expect(heading(stranger)).toHaveText('Sign-up is closed');

  await page.goto(await setupLinkOf(server));
  expect(server.output).toMatch(CLOSED);
  await page.getByLabel('Username').fill('mei');
  await page.getByLabel('Password').fill(PASSWORD);
  await button(page, 'Create account').click();
  await expect(page.locator('.checklist')).toContainText(CLOSED);
  await inspectEveryVariant(page, 'console-checklist-closed');

  const chinese = await open({ locale: 'zh-CN', storageState: await page.context().storageState() });
  for (const path of ['/admin', '/admin/sign-in']) {
    await chinese.goto(PUBLIC_URL + path);
    await expect(chinese.getByText(/注册已关闭.*SIGNUP=open/)).toBeVisible();
  }
  await inspectEveryVariant(chinese, 'console-sign-up-closed-zh');

  await page.getByRole('link', { name: 'Choose who may sign up' }).click();
  const notice = page.locator('.callout').filter({ hasText: CLOSED });
  await expect(notice).toBeVisible();
  await inspectEveryVariant(page, 'console-sign-up-closed');
  // The default can be chosen too.
  await button(page, 'Save').click();
  await expect(notice).toBeHidden();
  await expect(page.getByLabel('Only people who are invited')).toBeChecked();
  await page.getByLabel('Anyone', { exact: true }).check();
  await button(page, 'Save').click();
  await expect(page.getByText('Saved.', { exact: true })).toBeVisible();
  await stranger.reload();
  await expect(button(stranger, 'Create account')).toBeVisible();
});

for (const [output, command] of Object.entries(OUTPUTS)) {
  test(`${output} says that sign-up has closed, and gets a setup link over accounts only if it is a terminal`, async ({
    launch,
  }) => {
    const server = await launch({ command, npm_config_update_notifier: 'false' });
    const signUpBy = async (link) => {
      const invitation = new URL(link).searchParams.get('invitation');
      return outcome(await server.device().post('/api/accounts', { username: 'mei', password: PASSWORD, invitation }));
    };
    const firstLink = await setupLinkOf(server);
    expect(server.output).not.toMatch(CLOSED);
    await server.device().signUp();

    server.env.PUBLIC_URL = `http://${PUBLIC_HOST}:${server.port}`;
    let printed = await restart(server);
    expect(printed).toMatch(CLOSED);
    if (command === ON_TERMINAL) {
      expect(printed).toContain('invitation=');
      server.env.container = 'oci';
      expect(await restart(server)).not.toContain('invitation=');
      expect(await signUpBy(firstLink)).toBe('201');
      return;
    }
    expect([printed.includes('invitation='), await signUpBy(firstLink)]).toEqual([false, '410 expired']);
    const [, pasted] = /this command prints: (.*invite --groups admin)/.exec(printed);
    printed = (await run('sh', ['-c', pasted], { cwd: command === NEXT_START ? ROOT : server.folder, env: server.env }))
      .stdout;
    expect(await signUpBy(/http\S+invitation=\S+/.exec(printed)[0])).toBe('201');
  });
}

test('mail and a webhook are set up in the console, and their tests say how it went @quick', async ({
  launch,
  open,
  owned,
}) => {
  const [smtp, receiver] = [owned(await startSmtp('p@ss/word#1')), owned(await startReceiver())];
  const { page } = await openConsole(await launch(), open, '/admin/mail');
  const save = async (fields) => {
    for (const [label, text] of Object.entries(fields)) await page.getByLabel(label, { exact: true }).fill(text);
    await button(page, 'Save').click();
    await expect(page.getByText('Saved.', { exact: true })).toBeVisible();
  };
  await save({ Host: '127.0.0.1', Port: String(smtp.port), Username: 'scanpass', Password: 'wrong' });
  await page.getByLabel('Send it to').fill('ops@example.com');
  await button(page, 'Send a test').click();
  await expect(page.getByText(/answered 535.*password/)).toBeVisible();
  await inspectEveryVariant(page, 'console-mail');
  await save({ Password: 'p@ss/word#1' });
  await save({ Sender: 'login@example.com' });
  await button(page, 'Send a test').click();
  await expect(page.getByText('It was accepted.')).toBeVisible();
  expect((await smtp.next()).from.address).toBe('login@example.com');

  await section(page, 'Webhooks and keys');
  await button(page, 'Add a webhook').click();
  receiver.answer = () => new Response('private words', { status: 404 });
  await save({ 'Webhook ID': 'crm', URL: `${receiver.url}?key=private` });
  await expect(snippet(page, 'Signing secret')).toContainText('whsec_');
  await button(page, 'Send a test').click();
  await expect(page.getByText('answered 404')).toBeVisible();
  await inspectEveryVariant(page, 'console-webhook');
  await page.reload();
  await expect(heading(page)).toHaveText('crm');
  expect(await page.content()).not.toMatch(/whsec_|key=private/);
});
