import { expect, test } from 'vitest';
import { noticePage } from './notice-page';

test('a notice brings its own security headers, since some are served past the middleware', () => {
  const { headers } = noticePage({ locale: 'en', look: { name: 'clock' }, title: 'Late', text: 'Start again.' });
  expect(headers).toMatchObject({
    'content-security-policy': expect.stringMatching(/^default-src 'self'.*frame-ancestors 'none'$/),
    'x-frame-options': 'DENY',
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'no-referrer',
    'cache-control': 'no-store',
  });
});
