import { Device } from '../lib/tooling/testing/device';
import { OAuthApp } from '../lib/tooling/testing/oauth-app';
import { test } from './support/cluster';
import { openConsole } from './support/console';
import { expect, PHONE } from './support/fixtures';
import { button, confirmButton, heading, inspect, withCookies } from './support/pages';

const FLIX = { client_id: 'flix', name: 'Flix', device_grant: true };
const OKHTTP = { 'user-agent': 'okhttp/4.12.0' };
const ODD_NAME = `<img src=x>${'W'.repeat(53)}`;

test('an operator caps an app, and a user renames a TV and is told that it will go @quick', async ({
  launch,
  open,
}) => {
  const server = await launch();
  const { admin: owner, page } = await openConsole(server, open, '/admin/apps');
  await button(page, 'Create an app').click();
  await page.getByRole('button', { name: /^A TV or a command line/ }).click();
  await page.getByLabel('Name', { exact: true }).fill('Flix');
  await page.getByText('Advanced').click();
  await page.getByLabel('Devices per account').fill('0');
  await page.getByLabel('Days that unused tokens last').fill('400');
  await page.getByLabel('Require DPoP').check();
  const submit = () => page.getByLabel('Devices per account').press('Enter');
  await submit();
  await expect(page.getByLabel('Devices per account')).toHaveAttribute('aria-invalid', 'true');
  await page.setViewportSize(PHONE.viewport);
  await inspect(page, 'console-device-cap');
  await page.getByLabel('Devices per account').fill('1');
  await submit();
  const saved = async () => (await owner.get('/api/admin/apps/flix')).body;
  await expect.poll(saved).toMatchObject({ max_devices: 1, idle_days: 400, dpop: 'required' });
  await owner.ok('PUT', '/api/admin/apps/flix', { ...FLIX, max_devices: 1 });

  const app = new OAuthApp(server.device(OKHTTP), FLIX);
  const { body: first } = await app.post('device', { device_name: ODD_NAME });
  await owner.approve(first);
  const { body: tokens } = await app.poll(first);
  const { body: second } = await app.post('device', { device_name: 'Safe to approve' });
  const plain = await withCookies(await open({ ...PHONE, javaScriptEnabled: false }), owner);
  await plain.goto(second.verification_uri_complete);
  await expect(plain.getByRole('main')).toContainText(ODD_NAME);
  expect(await plain.content()).not.toContain('Safe to approve');
  expect((await plain.getByText(ODD_NAME).boundingBox()).width).toBeLessThan(PHONE.viewport.width);

  const phone = await withCookies(await open(PHONE), owner);
  await phone.goto(`${server.url}/account`);
  await button(phone, `Rename ${ODD_NAME}`).click();
  await expect(phone.getByLabel('Name of the device')).toBeFocused();
  await inspect(phone, 'device-rename');
  await phone.getByLabel('Name of the device').fill('Bedroom');
  await phone.keyboard.press('Enter');
  await expect(button(phone, 'Rename Bedroom')).toBeFocused();
  await page.goto(`${server.url}/admin/people`);
  await page.getByRole('button', { name: /^Mei/ }).click();
  await expect(button(page, /Bedroom/)).toBeVisible();
  await inspect(page, 'console-device-name');

  await phone.goto(second.verification_uri_complete);
  await expect(phone.getByText(/Confirming signs .Bedroom. \(Flix\) out of it/)).toBeVisible();
  await inspect(phone, 'device-replaces');
  await confirmButton(phone).click();
  await expect(heading(phone)).toHaveText('Waiting for the screen');
  await app.poll(second);
  expect((await app.refresh(tokens)).body.error).toBe('invalid_grant');
});

test('the cap holds when TVs sign in at two nodes at once', async ({ startCluster }) => {
  const { nodes, device } = await startCluster({ config: { apps: [{ ...FLIX, max_devices: 2 }] } });
  const owner = await device().signUp();
  const apps = nodes.map(({ port }) => new OAuthApp(new Device(`http://127.0.0.1:${port}`), FLIX));
  for (let round = 0; round < 3; round++) {
    const codes = await Promise.all(Array.from({ length: 6 }, apps[0].newDeviceCode));
    for (const code of codes) await owner.approve(code);
    const answers = await Promise.all(codes.map((code, index) => apps[index % 2].poll(code)));
    const uses = await Promise.all(answers.map(({ body }) => apps[0].userinfo(body)));
    expect(uses.filter(({ status }) => status === 200)).toHaveLength(2);
    expect(await owner.devices()).toHaveLength(3);
  }
});
