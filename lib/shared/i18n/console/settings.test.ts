import { expect, test } from 'vitest';
import { SETTING_CONTROLS } from '@/lib/platform/settings/service-settings';
import { SETTING_WORDS } from './settings';

test.for(SETTING_CONTROLS)('$variable has words for itself and each choice', ({ name, choices = [] }) => {
  for (const { [name]: words } of Object.values(SETTING_WORDS)) {
    expect(words.label).toMatch(/\S/);
    expect(Object.keys(words.choices ?? {})).toEqual(choices);
  }
});
