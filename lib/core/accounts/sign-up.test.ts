import fc from 'fast-check';
import { expect, test } from 'vitest';
import { maySignUpBy } from '@/lib/integrations/identity-providers/available';
import { isLocalUrl } from '@/lib/platform/settings/urls';
import { closedSignUpAdvice } from '@/lib/runtime/server/banner';
import { newUsername, outcome, PASSWORD } from '@/lib/tooling/testing/device';
import { startForOperators } from '@/lib/tooling/testing/operator';

// No request leaves the process, so this is only a name.
const PUBLIC = { PUBLIC_URL: 'https://login.example.com' };
const MINI = { type: 'wechat-mini', client_id: 'wx', client_secret: 'secret' };
const GITHUB = { type: 'github', client_id: 'id', client_secret: 'secret' };

const signUp = async (device) =>
  outcome(await device().post('/api/accounts', { username: newUsername(), password: PASSWORD }));

test('a host is local if it is loopback, private, or under .localhost or .local', () => {
  const local = 'localhost a.localhost NAS.local nas.local. [::1] [fd12::1] [fc00::1] [::ffff:192.168.1.2] 0x7f.1';
  const others =
    'a.example local nas nas.lan notlocalhost a.local.example localhost.example 10.0.0.1.example [2606:4700::1] [::ffff:8.8.8.8]';
  const hosts = `${local} ${others}`.split(' ');
  expect(hosts.filter((host) => isLocalUrl(`https://${host}:8443`))).toEqual(local.split(' '));

  const byte = fc.nat(255);
  const first = fc.oneof(byte, fc.constantFrom(10, 100, 127, 172, 192));
  const second = fc.oneof(byte, fc.constantFrom(15, 16, 31, 32, 64, 168));
  fc.assert(
    fc.property(first, second, byte, byte, (a, b, c, d) => {
      const expected = a === 10 || a === 127 || (a === 172 && b >= 16 && b < 32) || (a === 192 && b === 168);
      expect(isLocalUrl(`http://${a}.${b}.${c}.${d}`)).toBe(expected);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test.for([
  [{ PUBLIC_URL: 'http://192.168.1.20:3000' }, true],
  [{ PUBLIC_URL: 'http://192.168.1.20:3000', SIGNUP: 'closed' }, false],
  [PUBLIC, false],
  [{ ...PUBLIC, SIGNUP: ' ' }, false],
  [{ ...PUBLIC, SIGNUP: 'open' }, true],
])('with %j, each way that follows SIGNUP makes accounts: %s', async ([settings, isOpen]) => {
  const providers = [GITHUB, MINI, { ...GITHUB, id: 'staff', sign_up: true }];
  const { device, services } = await startForOperators({ ...settings, config: { providers } });
  expect(await signUp(device)).toBe(isOpen ? '201' : '403 forbidden');
  const byPasskey = await device().post('/api/accounts/options', { username: 'mei' });
  expect(/Sign-up is closed/.test(byPasskey.body.detail)).toBe(!isOpen);
  const byProviders = services.settings.config.providers.map((provider) => maySignUpBy(provider, services.settings));
  expect(byProviders).toEqual([isOpen, isOpen, true]);
});

test("the console's choice holds under a public URL, and only the default is announced", async () => {
  const { device, program, services } = await startForOperators(PUBLIC);
  for (const [signup, expected] of [
    ['open', '201'],
    [null, '403 forbidden'],
    ['closed', '403 forbidden'],
  ]) {
    const { signup_is_default } = await program.ok('PATCH', '/api/admin/settings', { signup });
    expect(await signUp(device)).toBe(expected);
    const isTold = closedSignUpAdvice(services.settings) !== undefined;
    const isToDo = !(await program.ok('GET', '/api/admin/checklist')).signup;
    expect([signup_is_default, isTold, isToDo]).toEqual(Array(3).fill(signup === null));
  }
});

test("beside the operator's own app, the default is announced only if a mini-program follows it", () => {
  const isTold = (providers) =>
    closedSignUpAdvice({
      SIGNUP: 'closed',
      unset: ['SIGNUP'],
      config: { scanner_app: { only: true }, providers },
    }) !== undefined;
  expect([[GITHUB], [{ ...MINI, sign_up: true }], [MINI]].map(isTold)).toEqual([false, false, true]);
});
