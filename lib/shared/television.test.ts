import { expect, test } from 'vitest';
import { IPHONE } from '@/lib/tooling/testing/device';
import { televisionName } from './television';

const CHROME = 'AppleWebKit/537.36 (KHTML, like Gecko) Chrome/120.0.0.0';
const linux = (mark: string): string => `Mozilla/5.0 (X11; Linux armv7l) ${CHROME} Safari/537.36 ${mark}`;
const android = (model: string): string => `Mozilla/5.0 (Linux; Android 12; ${model}) ${CHROME} Mobile Safari/537.36`;

test.for([
  [linux('CrKey/1.0.999999 VIZIO SmartCast(Conjure/1.0 Model/V50)'), 'Vizio TV'],
  [linux('CrKey/1.56.500000'), 'Chromecast'],
  [android('Chromecast'), 'Chromecast'],
  [linux('CrKey/1.56.500000 DeviceType/AndroidTV'), 'Android TV'],
  [android('MIBOX4'), 'Android TV'],
  [android('AFTMM'), 'Fire TV'],
  [android('AQUOS-TVX19A'), 'Smart TV'],
  [android('4K SMART TV'), 'Smart TV'],
  [android('TV BOX'), 'Smart TV'],
  [linux('TV'), 'Smart TV'],
  [linux('Viera/3.0'), 'Smart TV'],
  ['Roku/DVP-12.0', 'Smart TV'],
  ['Mozilla/5.0 (TV; rv:44.0) Gecko/44.0 Firefox/44.0', 'Smart TV'],
] as const)('%s is a %s', ([userAgent, name]) => {
  expect(televisionName(userAgent)).toBe(name);
});

test.for([
  android('RIVIERA F23'),
  android('KAZAM TV 45'),
  android('MyA9 DTV'),
  android('Letv X500'),
  android('STV100-4'),
  android('AQUOS sense4'),
  android('SHIELD Tablet K1'),
  android('VIZIO VTAB1008'),
  'com.google.android.apps.chromecast.app/3.9 (Linux; U; Android 14; Pixel 8)',
  `${IPHONE} Roku/10.0`,
])('%s is no television', (userAgent) => {
  expect(televisionName(userAgent)).toBeUndefined();
});
