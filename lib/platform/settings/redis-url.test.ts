import { expect, test } from 'vitest';
import { parseRedisUrl } from './redis-url';

test.for([
  ['redis://cache', { mode: 'single', nodes: [{ host: 'cache', port: 6379 }], db: 0, tls: false }],
  [
    'rediss://me:p%40ss@[::1]:7000/2',
    { nodes: [{ host: '::1', port: 7000 }], username: 'me', password: 'p@ss', db: 2, tls: true },
  ],
  [
    'redis+sentinel://:pw@a,b:1/main/3?sentinel_password=s',
    { nodes: [{ port: 26379 }, { port: 1 }], group: 'main', db: 3, password: 'pw', sentinelPassword: 's' },
  ],
  ['redis+sentinel://a/main?sentinel_password=a+b/c=', { sentinelPassword: 'a+b/c=' }],
  ['redis+sentinel://a/main?sentinel_password=a%2Bb%26c%20d', { sentinelPassword: 'a+b&c d' }],
  ['rediss://a?ca_file=/etc/a+b.pem', { caFile: '/etc/a+b.pem' }],
  ['redis://:a@b%zz@a', { password: 'a@b%zz' }],
  ['redis+cluster://a:1,b:2', { mode: 'cluster', nodes: [{ host: 'a' }, { host: 'b' }] }],
])('%s is understood', ([url, expected]) => {
  expect(parseRedisUrl(url)).toMatchObject(expected);
});

test.for([
  'cache:6379',
  'redis://',
  'redis://a,b',
  'redis://a/name',
  'redis+sentinel://a',
  'redis://a:port',
  'redis://a:0',
  'redis://a/-1',
  'redis+cluster://a,,b',
])('%s is refused', (url) => {
  expect(parseRedisUrl(url)).toBeUndefined();
});
