import { expect, test } from 'vitest';
import { inLanguage } from './in-language';

test.each([
  ['zh-TW', 'en zh-CN zh-TW', 'zh-TW'],
  ['zh-TW', 'en zh-CN zh-HK', 'zh-HK'],
  ['zh-TW', 'en zh-CN', 'zh-CN'],
  ['zh-CN', 'zh-TW zh', 'zh'],
  ['pt-BR', 'en pt pt-br', 'pt-br'],
  ['fr', 'en fr-CA', 'fr-CA'],
  ['ja', 'de en-GB', 'en-GB'],
  ['ja', 'de fr', 'de'],
])('a reader of %s, of texts in %s, gets %s', (locale, tags, expected) => {
  expect(inLanguage(Object.fromEntries(tags.split(' ').map((tag) => [tag, tag])), locale)).toBe(expected);
});
