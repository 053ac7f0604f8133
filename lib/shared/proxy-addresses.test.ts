import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addressFaults, sampleAddresses } from './proxy-addresses';

const faultOf = (site) => addressFaults({ scanpass: '127.0.0.1:8080', site }, 'https://login.example').site;

test.for(['127.0.0.1:3000', 'wiki:8080', 'my_wiki.lan:80', '[fd00::1]:8080', 'login.example:9000'])(
  '%s can be a site',
  (site) => expect(faultOf(site)).toBeUndefined(),
);

test.for([
  '',
  'wiki',
  ':80',
  'wiki:0',
  'wiki:65536',
  'http://wiki:80',
  'wiki:80/',
  'a@b:1',
  '$host:80',
  'a:1;\nb:2',
  '[:]:1',
])('%j is not a host and port', (address) => {
  expect(faultOf(address)).toBe('notAnAddress');
  expect(addressFaults({ scanpass: address, site: 'a:1' }, 'https://b')).toEqual({ scanpass: 'notAnAddress' });
});

test.for([
  ...['127.0.0.1', 'LOCALHOST.', '127.1', '0.0.0.0', '[::1]', '[::ffff:127.0.0.1]', 'login.example'].map(
    (host) => `${host}:8080`,
  ),
  '127.0.0.1:08080',
  'login.example:443',
])("%s is Scanpass's own address", (site) => expect(faultOf(site)).toBe('ownAddress'));

test('the sample site is never at Scanpass', () => {
  const property = fc.property(fc.integer({ min: 1, max: 65535 }), (port) => {
    expect(addressFaults(sampleAddresses(`127.0.0.1:${port}`), `http://localhost:${port}`)).toEqual({});
  });
  fc.assert(property, { seed: 8080, examples: [[80], [8080], [8081]] });
});
