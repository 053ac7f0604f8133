import { createTranslator } from 'use-intl/core';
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

test('no message needs Intl.PluralRules, which Safari 12 lacks', () => {
  expect(JSON.stringify(MESSAGES)).not.toMatch(/, *(plural|selectordinal),/);
});

test('counts are worded without it', () => {
  const t = createTranslator({ locale: 'en', messages: MESSAGES.en });
  expect(['1', '5'].map((count) => t('activity.hoursAgo', { count }))).toEqual(['1 hour ago', '5 hours ago']);
  expect(t('errors.rate_limited', { minutes: '1' })).toContain('in a minute.');
  expect(t('errors.rate_limited', { minutes: '15' })).toContain('in 15 minutes.');
});
