import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { removeFolder, tempFolder } from '@/lib/tooling/testing/processes';
import { loadSettings } from './settings';

const SECRET = 'a#b$c'.repeat(8);
const ENV = `# A comment\nPUBLIC_URL=https://login.example\nPORT=8080\nSECRET=${SECRET}\nSHOP=https://shop.example\n`;
const YAML = 'callbacks:\n  - ${SHOP}/checkout/\n';

function folderWith(files = {}) {
  const folder = tempFolder();
  onTestFinished(() => removeFolder(folder));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

function faultsOf(environment, files) {
  const folder = folderWith(files);
  try {
    loadSettings(environment, folder);
  } catch (error) {
    return error.faults.map((fault) => fault.replaceAll(`${folder}/`, ''));
  }
  return [];
}

const EXPECTED = {
  PUBLIC_URL: 'https://login.example',
  PORT: 8080,
  SECRET: [SECRET],
  config: { callbacks: ['https://shop.example/checkout/'] },
};

test.for(
  Object.entries({
    'plain UTF-8': (text) => text,
    'a byte-order mark': (text) => `\uFEFF${text}`,
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    'UTF-16 from PowerShell': (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'big-endian UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
    'a comment in a legacy code page': (text) => Buffer.from(`# caf\xe9\n${text}`, 'latin1'),
    'trailing spaces': (text) => text.replaceAll('\n', '  \n'),
    'quotes, spaces and export': (text) => text.replace(/^(\w+)=(.*)$/gm, 'export $1 = "$2" # why'),
    'a slash after PUBLIC_URL': (text) => text.replace('login.example', 'login.example/'),
  }),
)('files saved with %s mean the same', ([, save]) => {
  expect(loadSettings({}, folderWith({ '.env': save(ENV), 'scanpass.yaml': save(YAML) }))).toMatchObject(EXPECTED);
});

test('UTF-16 with no byte-order mark is refused, and never misread', () => {
  expect(faultsOf({}, { '.env': Buffer.from(ENV, 'utf16le') })).toEqual([
    expect.stringContaining('Save the file as UTF-8'),
  ]);
});

test('the environment wins over .env, a secret may be in a file, and the config may be JSON', () => {
  const folder = folderWith({ '.env': 'PORT=1\n', key: `${SECRET}\r\n`, 'c.json': '{"callbacks": ["shop://pay/"]}' });
  expect(loadSettings({ PORT: '2', SECRET_FILE: 'key', CONFIG_FILE: 'c.json' }, folder)).toMatchObject({
    PORT: 2,
    SECRET: [SECRET],
    config: { callbacks: ['shop://pay/'] },
  });
});

test('with no settings, a secret is generated once and kept private', () => {
  const folder = folderWith();
  const settings = loadSettings({}, folder);
  expect(settings).toMatchObject({ PORT: 3000, HOST: '0.0.0.0', CODE_TTL_SECONDS: 300, TRUST_PROXY: 0 });
  expect(settings.SECRET[0]).toMatch(/^[\da-f]{64}$/);
  expect(loadSettings({}, folder).SECRET).toEqual(settings.SECRET);
  expect(statSync(join(folder, 'data/secret')).mode & 0o777).toBe(0o600);
});

test('every fault is listed at once, with its line, and with no secret in it', () => {
  const faults = faultsOf(
    { SECRET: 'hunter2', REDIS_URL: 'http://:hunter2@cache', TRUST_PROXY: 'true' },
    {
      '.env': 'PORT=eighty\nnonsense hunter2\nSIGNUP="open\nPUBLIC_URL=login.example\n',
      'scanpass.yaml': 'calbacks: []\ncallbacks:\n  - javascript://x\n',
    },
  );
  expect(faults).toEqual([
    '.env line 2 is not of the form NAME=value.',
    '.env line 3: the quotes around SIGNUP do not pair up.',
    'PORT (.env line 1) must be a whole number from 1 to 65535; it is "eighty".',
    expect.stringMatching(/^PUBLIC_URL \(.env line 4\) must be a URL/),
    expect.stringMatching(/^SECRET needs at least 32 characters/),
    expect.stringMatching(/^REDIS_URL must look like redis:/),
    expect.stringMatching(/^TRUST_PROXY must be a number of proxy hops/),
    expect.stringMatching(/^scanpass.yaml line 3: callbacks.0 must be a full URL/),
    'scanpass.yaml line 1: calbacks is not a known setting.',
  ]);
  expect(faults.join()).not.toContain('hunter2');
});

test.for([
  [{ PUBLIC_URL: 'http://0.0.0.0:3000' }, {}, /PUBLIC_URL must be a URL that a browser can open/],
  [{ PUBLIC_URL: 'https://example.com/login' }, {}, /with no path/],
  [{ HOST: '127.0.0.1:3000' }, {}, /HOST must be an IP address or a host name/],
  [{ HOST: '192.168.1.300' }, {}, /HOST must be an IP address or a host name/],
  [{ METRICS_TOKEN: '令牌' }, {}, /METRICS_TOKEN must be ASCII/],
  ...['pa#ss', 'Blue@heron#2031', 'Blue@heron/2031', 'Blue@heron?2031', '2031/heron'].map((password) => [
    { DATABASE_URL: `postgres://me:${password}@db/name` },
    {},
    /DATABASE_URL is not a valid URL.*%23/,
  ]),
  [{ REDIS_URL: 'redis+cluster://a,b/2' }, {}, /a cluster has only number 0/],
  [{ REDIS_URL: 'redis://a', REDIS_STANDBY_URL: 'redis://a:6379/0' }, {}, /must be a second server/],
  [{ REDIS_URL: 'redis://a?ca_file=ca.pem' }, {}, /must start with rediss/],
  [{ REDIS_URL: 'rediss://a?ca_file=absent' }, {}, /ca_file.*absent cannot be read/],
  [{ REDIS_URL: 'rediss://a?ca_file=package.json' }, {}, /holds no certificate/],
  [{ CONFIG_FILE: 'absent.yaml' }, {}, /absent.yaml cannot be read: there is no such file/],
  [{ SECRET_FILE: 'absent' }, {}, /SECRET_FILE: absent cannot be read/],
  [{ DATA_DIR: 'file' }, { file: '' }, /DATA_DIR must be a folder/],
  [{}, { 'scanpass.yaml': 'callbacks:\n\t- /a\n' }, /scanpass.yaml line 2: Tabs/],
  [{}, { 'scanpass.yaml': 'scenes:\n  a:\n    title:\u00A0A\n    callback: /\n' }, /line 3: use plain spaces/],
  [{}, { 'scanpass.yaml': 'scenes:\n  a:\n    title\uFF1AA\n    callback: /\n' }, /line 3: .*full-width colon/],
  [{}, { 'scanpass.yaml': YAML }, /line 2: SHOP is not set/],
  [{}, { '.env': Buffer.from('PORT=1\nNAME=caf\xe9\n', 'latin1') }, /.env line 2 is not UTF-8/],
])('%j with %j is refused', ([environment, files, message]) => {
  expect(faultsOf(environment, files)[0]).toMatch(message);
});

test.for(['postgres://me@/name?host=/run/postgresql', 'postgresql:///name', 'postgres://me:a b@[::1]:5/name'])(
  'DATABASE_URL may be %s',
  (DATABASE_URL) => expect(faultsOf({ DATABASE_URL })).toEqual([]),
);

test.for([
  ['gate: [https://wiki.example]', 'line 3: apps.0.gate needs "allow" beside it'],
  ['device_grant: true\n    allow:\n      # - staff', 'line 4: apps.0.allow must be a list of one or more groups'],
  ['device_grant: true\n    networks:', 'line 4: apps.0.networks must be a list of one or more IP ranges'],
  ['device_grant: true\n    networks: [10.0.0.0/33]', 'line 4: apps.0.networks.0 must be an IP address, or a range'],
  ['device_grant: true\n    allow: []', 'line 4: apps.0.allow must be a list of one or more groups'],
  ['device_grant: true\n    allow: [a b]', 'line 4: apps.0.allow.0 must be 1 to 64 letters'],
  [
    'gate: [https://a.example]\n    allow: [a]\n  - { client_id: b, gate: [https://a.example], allow: [b] }',
    'apps.1.gate has https://a.example, as an earlier app does',
  ],
])('an app with %j lets nobody in by mistake', ([fields, fault]) => {
  expect(faultsOf({}, { 'scanpass.yaml': `apps:\n  - client_id: wiki\n    ${fields}\n` })).toEqual([
    expect.stringContaining(fault),
  ]);
});

test('faults in the mail settings are named, without the password', () => {
  const faults = faultsOf({ SMTP_URL: 'smtp://me:hunter#2@mail.example', MAIL_FROM: 'Example' });
  expect(faults).toEqual([
    expect.stringMatching(/^SMTP_URL .* write # as %23/),
    expect.stringMatching(/^MAIL_FROM must look like/),
  ]);
  expect(faults.join()).not.toContain('hunter');
});
