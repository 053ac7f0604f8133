import { join } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import { startOpenIdProvider } from '../lib/tooling/testing/openid-upstream';
import { freePort } from '../lib/tooling/testing/processes';
import { expect, PHONE, test } from './support/fixtures';
import { confirmButton, expectAccountOf, heading, recordRequests } from './support/pages';

test('a phone and the console go through the provider when its groups have lapsed, and a leaver is stopped', async ({
  launch,
  open,
  owned,
}) => {
  const PORT = await freePort();
  const client = { client_id: 'scanpass', client_secret: 'the secret that the provider gave' };
  const redirect_uris = [`http://127.0.0.1:${PORT}/api/auth/callback/staff`];
  const upstream = owned(await startOpenIdProvider({ ...client, redirect_uris }, 'employee-7', { name: 'Mei' }));
  const providers = [{ type: 'oidc', id: 'staff', issuer: upstream.url, groups: ['staff', 'admin'], ...client }];
  const server = await launch({
    PORT,
    config: { providers, apps: [{ client_id: 'payroll', device_grant: true, allow: ['staff'] }] },
  });
  const phone = await open(PHONE);
  const visits = recordRequests(phone, /^GET \/api\/auth\/callback/);
  const aMonthLater = async (url) => {
    const file = new DatabaseSync(join(server.env.DATA_DIR, 'scanpass.db'), { timeout: 5000 });
    file.exec('update memberships set vouched_at = vouched_at - 31 * 86400000');
    file.close();
    await phone.context().clearCookies({ name: 'scanpass_renewal' });
    await phone.goto(url);
  };
  const newCode = async () => (await server.device().newCode({ client_id: 'payroll' })).qr_url;
  await phone.goto(`${server.url}/api/auth/signin/staff`);
  await expectAccountOf(phone, 'Mei');

  await aMonthLater(await newCode());
  await confirmButton(phone).click();
  await expect(heading(phone)).toHaveText('Waiting for the screen');
  await aMonthLater(`${server.url}/admin`);
  await expect(heading(phone)).toHaveText('Overview');
  expect([visits.length, upstream.logins]).toEqual([3, 1]);

  upstream.intercept = (context, next) =>
    context.query.state
      ? context.redirect(`${redirect_uris[0]}?error=access_denied&state=${context.query.state}`)
      : next();
  await aMonthLater(await newCode());
  await expect(heading(phone)).toHaveText('This account cannot use payroll');
  expect(visits).toHaveLength(4);
});
