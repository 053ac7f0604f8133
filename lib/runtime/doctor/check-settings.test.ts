import { expect, onTestFinished, test, vi } from 'vitest';
import { containerFault } from '@/lib/platform/settings/container';
import { defaultPublicUrl } from '@/lib/platform/settings/lan-address';
import { checkSettings } from './check-settings';
import { checkVisitors } from './check-visitors';

const GOOD = { PUBLIC_URL: 'https://login.example.com', HOST: '0.0.0.0', TRUST_PROXY: 1, config: { apps: [] } };

test.for([
  [{}, []],
  [{ SIGNUP: 'open' }, []],
  [{ TRUST_PROXY: 0 }, [/^fail TRUST_PROXY is missing/]],
  [{ PUBLIC_URL: 'http://login.example.com' }, [/^fail .*plain http/]],
  [{ PUBLIC_URL: 'http://login.lan' }, [/^warn .*plain http/]],
  [{ PUBLIC_URL: 'http://login.home.arpa' }, [/^warn .*plain http/]],
  [{ PUBLIC_URL: 'http://192.168.1.2:3000' }, [/^warn .*plain http/]],
  [{ PUBLIC_URL: 'http://192.168.1.2:3000', HOST: '127.0.0.1' }, [/^warn HOST is/, /^warn .*plain http/]],
  [{ PUBLIC_URL: 'https://localhost' }, [/^fail .*no phone can reach/]],
  [{ RATE_LIMITS: 'off', DATABASE_URL: 'postgres://' }, [/^warn RATE_LIMITS/, /^warn .*only one node/]],
  [{ config: { apps: [{ client_id: 'shop', client_secret: 'short' }] } }, [/^warn The client_secret of shop/]],
  [{ config: { apps: [{ client_id: 'shop', client_secret: 'short', secretIsHashed: true }] } }, []],
])('%j gives %s', ([changes, expected]) => {
  const complaints = checkSettings({ ...GOOD, ...changes }, false).filter(({ level }) => level !== 'ok');
  expect(complaints.map(({ level, text }) => `${level} ${text}`)).toEqual(
    expected.map((pattern) => expect.stringMatching(pattern)),
  );
});

test('in a container, a loopback HOST and a guessed PUBLIC_URL are named', () => {
  onTestFinished(vi.unstubAllEnvs);
  const faults = () =>
    [{}, { HOST: '127.0.0.1' }, { PUBLIC_URL: defaultPublicUrl('0.0.0.0', 3000) }].map(
      (changes) => containerFault({ ...GOOD, PORT: 3000, ...changes })?.split(' ')[0],
    );
  vi.stubEnv('container', '');
  expect(faults()).toEqual([undefined, undefined, undefined]);
  vi.stubEnv('container', 'oci');
  expect(faults()).toEqual([undefined, 'HOST', 'PUBLIC_URL']);
});

test.for([
  [['172.18.0.1', '172.18.0.1'], 1],
  [['fd00::1', 'fd00::1'], 1],
  [['172.18.0.1', '8.8.8.8'], 0],
  [['8.8.8.8', '8.8.8.8'], 0],
  [['172.18.0.1'], 0],
  [[], 0],
])('devices that were seen as %j give %i warnings', async ([addresses, count]) => {
  const read = async () => addresses.map((address, index) => ({ address, device: `Device ${index}` }));
  expect(await checkVisitors(GOOD, read)).toHaveLength(count);
});
