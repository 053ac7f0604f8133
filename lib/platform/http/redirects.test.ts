import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allowedRedirect } from './redirects';

const PUBLIC_URL = 'https://login.example';
const settings = {
  PUBLIC_URL,
  config: { callbacks: ['https://shop.example/checkout/', 'https://help.example/chat', 'shop://pay/'] },
};

test.for([
  '/account',
  '/account?tab=a%20b&next=//x#devices',
  'https://login.example/link',
  'https://shop.example/checkout/',
  'https://shop.example/checkout/42?coupon=a%2Fb+c&x=#pay',
  'https://help.example/chat?topic=1',
  'https://help.example/chat/room',
  'shop://pay/order/42?from=tv',
])('%s is allowed, and arrives intact', (target) => {
  expect(allowedRedirect(target, settings)).toBe(target);
});

test.for([
  '//other.example',
  '/\\other.example',
  '/\t/other.example',
  '/.//other.example',
  '/a/..//other.example',
  'javascript:alert(1)',
  ' javascript:alert(1)',
  'data:text/html,hello',
  'blob:https://login.example/1',
  'account',
  'https://login.example.other.example/',
  'https://login.example@other.example/',
  'https://someone@shop.example/checkout/',
  'https://shop.example.other.example',
  'https://shop.example:8443/checkout/',
  'http://shop.example/checkout/',
  'https://shop.example/',
  'https://shop.example/checkout/../admin',
  'https://shop.example/checkout/%2e%2e/admin',
  'https://shop.example/checkout/..%2Fadmin',
  'https://help.example/chatter',
  'shop://refund/',
  'other://pay/',
  '/account\r\nSet-Cookie: a=b',
  `/${'a'.repeat(2048)}`,
])('%j is refused', (target) => {
  expect(allowedRedirect(target, settings)).toBeUndefined();
});

test('no mix of tricky pieces leads a browser off the allowed hosts', () => {
  const piece = fc.constantFrom(
    '/',
    '\\',
    '.',
    '..',
    '@',
    ':',
    '%2f',
    '%2e',
    '#',
    '?',
    ' ',
    '\t',
    'https:',
    'evil.example',
    PUBLIC_URL,
    'https://shop.example/checkout',
  );
  const property = fc.property(fc.array(piece, { maxLength: 7 }), (pieces) => {
    const allowed = allowedRedirect(pieces.join(''), settings);
    if (allowed !== undefined) expect(['login.example', 'shop.example']).toContain(new URL(allowed, PUBLIC_URL).host);
  });
  fc.assert(property, { seed: 601, numRuns: 20_000 });
});
