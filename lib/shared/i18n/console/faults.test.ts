import { expect, test } from 'vitest';
import { z } from 'zod';
import { validate } from '@/lib/platform/http/body';
import { ROUTES } from '@/lib/runtime/routes/table';
import { FAULTS, fieldError } from '@/lib/shared/faults';
import { startForOperators } from '@/lib/tooling/testing/operator';
import { faultInWords } from './faults';

const BAD = 'not a value!';
const APP = { device_grant: true };
const SCENE = { title: 'Offer', callback: '/account' };
const PROVIDER = { type: 'github', client_id: 'id', client_secret: 'secret' };

const HAN = /\p{Script=Han}/u;

function expectChinese(error, what) {
  const words = faultInWords('zh', '', error);
  expect(words, what).toMatch(HAN);
  expect(words, what).not.toContain('填写有误');
  const names = FAULTS[error.code].join().match(/(?<=\{)\w+/g) ?? [];
  expect(Object.keys(error.params).sort(), what).toEqual([...new Set(names)].sort());
}

test('every code has Chinese words, which need no parameter that the English lacks', () => {
  for (const [code, [en, zh, enInForms = en]] of Object.entries(FAULTS)) {
    expect(zh, code).toMatch(HAN);
    for (const name of `${zh}${enInForms}`.match(/\{\w+\}/g) ?? []) expect(`${en}{message}`, code).toContain(name);
  }
});

const TEXTS = ['', ' ', BAD, 'a\tb', '密', 'everyone', 'x'.repeat(3000), 'data:;base64,AAAA', 'smtp://a?sendmail=1'];
const WRONG = [...TEXTS, undefined, null, true, -1, 0.5, 1e9, [], {}, { [BAD]: BAD }, Array(60).fill('a')];

/** Values that are wrong as a whole, and in each of their parts. */
function wrongValues({ properties = {}, items, additionalProperties, anyOf = [] }) {
  const parts = Object.entries({ ...properties, ...(additionalProperties && { en: additionalProperties }) });
  return [
    ...WRONG,
    ...anyOf.flatMap(wrongValues),
    ...(items ? wrongValues(items).map((item) => [item]) : []),
    ...parts.flatMap(([name, part]) => wrongValues(part).map((value) => ({ [name]: value }))),
  ];
}

// The console sends the ids that it was given for `keep`, and nothing that is typed.
const FORMS = Object.values(ROUTES).filter(({ call, body }) => body && / \/api\/admin\/(?!.*secure$)/.test(call));

test('whatever is wrong with any field of the admin API, it is said in Chinese', () => {
  const codes = new Set();
  for (const { call, body } of FORMS) {
    for (const value of wrongValues(z.toJSONSchema(body, { io: 'input' }))) {
      try {
        validate(body, JSON.parse(JSON.stringify(value ?? null)));
      } catch (problem) {
        for (const error of problem.extras.errors) {
          expectChinese(error, `${call} ${error.path} ${error.message}`);
          codes.add(error.code);
        }
      }
    }
  }
  expect(codes.size).toBeGreaterThan(30);
});

test('each mistake that a form can send is said in Chinese', async () => {
  const { program } = await startForOperators();
  const lists = ['redirect_uris', 'post_logout_redirect_uris', 'origins', 'gate', 'networks', 'add_scopes', 'allow'];
  const mistakes = [
    ...lists.map((name) => ['PUT apps/new', { ...APP, [name]: [BAD] }]),
    ['PUT apps/new', {}],
    ['PUT apps/new', { gate: ['https://notes.example'] }],
    ['PUT apps/new', { ...APP, backchannel_logout_uri: BAD }],
    ['PUT scenes/new', { callback: BAD }],
    ['PUT scenes/new', { ...SCENE, start: '2030-01-02T00:00Z', end: '2030-01-01T00:00Z' }],
    ['PUT scenes/new', { ...SCENE, result_from: 'tv' }],
    ['PUT brand', { name: 'x'.repeat(61), color: BAD, terms_url: BAD }],
    ['PUT providers/new', { ...PROVIDER, client_id: ' ', server: BAD, groups: ['everyone'] }],
    ['PUT providers/new', { ...PROVIDER, client_secret: undefined }],
    ['PUT providers/new', { ...PROVIDER, type: 'oidc', issuer: 'http://127.0.0.1:1' }],
    ['PUT webhooks/new', { url: BAD, events: [] }],
    ['PATCH settings', { smtp_url: 'smtp://a b:1', mail_from: BAD }],
    ['POST mail/test', { to: BAD }],
    ['POST invitations', { uses: 0 }],
    ['PUT scenes/new', { ...SCENE, sign_in: false, confirm: true }],
    ['PUT providers/new', { ...PROVIDER, type: 'oidc' }],
    ['PUT providers/new', { ...PROVIDER, in_app: true }],
    ['PUT providers/new', { ...PROVIDER, type: 'oidc', issuer: 'http://127.0.0.1:1/.well-known/' }],
    ...['apps', 'scenes', 'providers', 'webhooks'].map((kind, index) => [
      `PUT ${kind}/${'x'.repeat(1001)}`,
      [APP, SCENE, PROVIDER, {}][index],
    ]),
    ['GET overview?from=2030-01-02&to=2030-01-01'],
    ['GET overview?from=2020-01-01&to=2030-01-01'],
    [`GET users?query=${'x'.repeat(400)}`],
    [`GET audit?account=${'x'.repeat(400)}`],
  ];
  for (const [call, body] of mistakes) {
    const [method, path] = call.split(' ');
    const { errors } = (await program.call(method, `/api/admin/${path}`, body)).body;
    expect(errors?.length, call).toBeGreaterThan(0);
    for (const error of errors) expectChinese(error, call);
  }
});

test('an error gives its code and parameters beside its path and message', async () => {
  const { program } = await startForOperators();
  const { body } = await program.call('PUT', '/api/admin/brand', { name: 'x'.repeat(61) });
  const message = 'must have at most 60 characters';
  expect(body).toMatchObject({ detail: `name ${message}.`, field: 'name' });
  expect(body.errors).toEqual([{ path: 'name', message, code: 'too_long', params: { maximum: 60 } }]);
});

test('a fault names its field by the label, and the entry of a list', () => {
  const error = { ...fieldError('groups.1', 'too_many', { maximum: 50 }), message: 'plays no part' };
  expect(faultInWords('en', 'Groups', error, 2)).toBe('Groups, entry 2: must have at most 50 items.');
  expect(faultInWords('zh', '用户组', error, 2)).toBe('用户组第 2 项：最多 50 项。');
  expect(faultInWords('zh', '', { ...error, code: 'of_a_later_release' })).toBe('填写有误（plays no part）。');
});
