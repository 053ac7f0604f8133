import { expect, test } from 'vitest';
import { localeOf, MESSAGES } from './locale';

test.for([
  [{}, 'en'],
  [{ 'accept-language': 'zh-TW,zh;q=0.9,en;q=0.8' }, 'zh-CN'],
  [{ 'accept-language': 'fr, zh-Hans;q=0.5, en;q=0.7' }, 'en'],
  [{ 'accept-language': 'en', cookie: 'scanpass_lang=zh-CN' }, 'zh-CN'],
  [{ 'accept-language': 'zh', cookie: 'scanpass_lang=junk' }, 'zh-CN'],
])('%j is %s', ([headers, expected]) => {
  expect(localeOf(new Headers(headers))).toBe(expected);
});

test('each Chinese message is translated, and takes the same values as the English one', () => {
  const valuesIn = (message) => [...new Set(message.match(/(?<=\{)\w+(?=[,}])/g))].sort();
  for (const [section, messages] of Object.entries(MESSAGES.en)) {
    for (const [name, english] of Object.entries(messages)) {
      const chinese = MESSAGES['zh-CN'][section][name];
      expect(chinese, name).toMatch(/\p{Script=Han}/u);
      expect(valuesIn(chinese), name).toEqual(valuesIn(english));
    }
  }
});
