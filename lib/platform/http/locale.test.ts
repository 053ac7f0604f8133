import { expect, test } from 'vitest';
import { localeOf } from './locale';

test.for([
  [{}, 'en'],
  [{ 'accept-language': 'zh-TW,zh;q=0.9,en;q=0.8' }, 'zh-CN'],
  [{ 'accept-language': 'fr, zh-Hans;q=0.5, en;q=0.7' }, 'en'],
  [{ 'accept-language': 'en', cookie: 'scanpass_lang=zh-CN' }, 'zh-CN'],
  [{ 'accept-language': 'zh', cookie: 'scanpass_lang=junk' }, 'zh-CN'],
])('%j is %s', ([headers, expected]) => {
  expect(localeOf(new Headers(headers))).toBe(expected);
});
