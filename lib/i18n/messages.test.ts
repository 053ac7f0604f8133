import { expect, test } from 'vitest';
import { MESSAGES } from './messages';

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
