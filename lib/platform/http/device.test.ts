import { expect, test } from 'vitest';
import { IPHONE, WINDOWS_CHROME } from '@/lib/tooling/testing/device';
import { describeDevice, isWebView } from './device';

test.for([
  [WINDOWS_CHROME, 'Chrome · Windows'],
  [IPHONE, 'Safari · iPhone'],
  [
    'Mozilla/5.0 (SMART-TV; Linux; Tizen 4.0) AppleWebKit/537.36 (KHTML, like Gecko) 56.0.2924.0/4.0 TV Safari/537.36',
    'Samsung TV',
  ],
  [
    'Mozilla/5.0 (Web0S; Linux/SmartTV) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/53.0.2785.34 Safari/537.36',
    'LG TV',
  ],
  ['Your own laptop, safe to approve/1.0 ', 'Unknown device'],
  ['', 'Unknown device'],
])('%s is %s', ([userAgent, expected]) => {
  expect(describeDevice(userAgent)).toBe(expected);
});

const MAC_WEBKIT = 'Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 (KHTML, like Gecko)';

test.for([
  [IPHONE.replace(/Version.*/, 'Mobile/15E148'), true],
  // Also an iPad's.
  [MAC_WEBKIT, true],
  [IPHONE, false],
  [IPHONE.replace('Version', 'CriOS'), false],
  [`${MAC_WEBKIT} Version/18.0 Safari/605.1.15`, false],
  ['Mozilla/5.0 (Macintosh; Intel Mac OS X 10.15; rv:140.0) Gecko/20100101 Firefox/140.0', false],
])('%s is a web view: %s', ([userAgent, expected]) => {
  expect(isWebView(userAgent)).toBe(expected);
});
