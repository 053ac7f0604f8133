import { expect, test } from 'vitest';
import { directionOf } from '@/lib/shared/i18n/languages';
import { localeOf } from './locale';

test.for([
  ['', 'en'],
  ['*', 'en'],
  ['zh', 'zh-CN'],
  ['zh-SG', 'zh-CN'],
  ['zh-Hans-HK', 'zh-CN'],
  ['zh-TW,zh;q=0.9,en;q=0.8', 'zh-TW'],
  ['zh-hk', 'zh-TW'],
  ['zh-MO', 'zh-TW'],
  ['zh-Hant', 'zh-TW'],
  ['zh-Hant-CN', 'zh-TW'],
  ['ja-JP', 'ja'],
  ['ko-KR', 'ko'],
  ['es-419', 'es'],
  ['fr-CA, en;q=0.9', 'fr'],
  ['de-CH-1996', 'de'],
  ['kok, fry, de;q=0', 'en'],
  ['it, zh-Hans;q=0.5, en;q=0.7', 'en'],
])('Accept-Language "%s" is %s', ([accepted, expected]) => {
  expect(localeOf(new Headers({ 'accept-language': accepted }))).toBe(expected);
});

test.for([
  ['zh_HK', 'ko', 'zh-TW'],
  ['it', 'ko', 'ko'],
  [undefined, 'zh-CN', 'zh-CN'],
  ['__proto__', 'constructor', 'fr'],
])('asked for %s, with the cookie %s, a French browser gets %s', ([asked, cookie, expected]) => {
  expect(localeOf(new Headers({ 'accept-language': 'fr', cookie: `scanpass_lang=${cookie}` }), asked)).toBe(expected);
});

test('the direction follows the script, or else the language', () => {
  const rightToLeft = ['ar', 'ar-EG', 'he', 'fa-IR', 'ur', 'pa-Arab', 'ar-Arab-EG'];
  const leftToRight = ['en', 'arn', 'es-AR', 'sd-Deva', 'ug-Latn'];
  expect([...rightToLeft, ...leftToRight].filter((tag) => directionOf(tag) === 'rtl')).toEqual(rightToLeft);
});
