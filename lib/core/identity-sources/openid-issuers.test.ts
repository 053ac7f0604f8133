import { expect, test } from 'vitest';
import { providerOwningIssuer } from './issuer-names';
import { mayIssue, mayName } from './openid-issuers';

const ENTRA = 'https://login.microsoftonline.com';
const [TENANT, OTHER] = ['9188040d-6c67-4c5b-b112-36a304b66dad', '00000000-6c67-4c5b-b112-36a304b66dad'];

test.for([
  ['https://a.example', 'https://a.example/', true],
  ['https://a.example/o/app/', 'https://a.example/o/app', true],
  ['https://A.example:443', 'https://a.example', true],
  ['https://b.example', 'https://a.example', false],
  ['https://a.example', 'http://a.example', false],
  ['https://a.example/realms/b', 'https://a.example/realms/a', false],
  ['https://b.example', 'https://github.com', false],
  ['https://b.example', 'wechat', false],
  ['https://b.example', 'qq:101', false],
  [`${ENTRA}/common/v2.0`, `${ENTRA}/{tenantid}/v2.0`, true],
  [`${ENTRA}/organizations/v2.0`, `${ENTRA}/{tenantid}/v2.0`, true],
  [`${ENTRA}/consumers/v2.0`, `${ENTRA}/${TENANT}/v2.0`, true],
  [`${ENTRA}/shop.onmicrosoft.com/v2.0`, `${ENTRA}/${TENANT}/v2.0`, true],
  [`${ENTRA}/common`, 'https://sts.windows.net/{tenantid}/', true],
  [`${ENTRA}/${TENANT}`, `https://sts.windows.net/${TENANT}/`, true],
  ['https://shop.b2clogin.com/shop.onmicrosoft.com/b2c_1_in/v2.0', `https://shop.b2clogin.com/${TENANT}/v2.0/`, true],
  [`${ENTRA}/${OTHER}/v2.0`, `${ENTRA}/${TENANT}/v2.0`, false],
  [`${ENTRA}/${OTHER}/v2.0`, `${ENTRA}/{tenantid}/v2.0`, false],
  ['https://b.example/common/v2.0', `${ENTRA}/{tenantid}/v2.0`, false],
  ['https://b.example/common', 'https://sts.windows.net/{tenantid}/', false],
  ['https://b.example/common', 'https://{tenantid}/common', false],
])('may %s name %s? %s', ([configured, named, allowed]) => {
  expect(mayName(configured, named)).toBe(allowed);
});

test.for([
  [`${ENTRA}/common/v2.0`, `${ENTRA}/${TENANT}/v2.0`, true],
  [`${ENTRA}/${OTHER}/v2.0`, `${ENTRA}/${TENANT}/v2.0`, false],
  ['https://a.example', 'wechat', false],
])('are users of %s kept under %s? %s', ([configured, kept, expected]) => {
  expect(mayIssue(configured, kept)).toBe(expected);
});

test('the names under which WeChat, QQ and GitHub users are stored belong to those providers', () => {
  const providers = ['wechat-mini', 'qq', 'github', 'oidc'].map((type) => ({ type, client_id: '1' }));
  const owners = ['wechat', 'wechat:1', 'qq:1', 'https://github.com', 'qq:2'].map(
    (issuer) => providerOwningIssuer(issuer, providers)?.type,
  );
  expect(owners).toEqual(['wechat-mini', 'wechat-mini', 'qq', 'github', undefined]);
});
