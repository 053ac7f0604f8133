import { expect, test } from 'vitest';
import { IPHONE, WINDOWS_CHROME } from '@/lib/tooling/testing/device';
import { describeDevice } from './device';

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
