import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { RECIPES } from '@/lib/tooling/testing/recipes';
import { configSchema } from './config-schema';
import { environmentSchema } from './environment';
import { bySetting } from './service-settings';

const PAGE = readFileSync(new URL('../../../docs/settings.md', import.meta.url), 'utf8');

test('the settings page lists every setting, with the default that it really has', () => {
  const documented = Object.fromEntries(
    [...PAGE.matchAll(/^\| `([A-Z_]+)`[^|]*\| (?:`(.+?)` +\|)?/gm)].map(([, name, value]) => [name, value]),
  );
  const defaults = {
    ...environmentSchema.parse({}),
    ...bySetting('variable', (setting) => (typeof setting.default === 'function' ? undefined : setting.default)),
  };
  expect(documented).toStrictEqual(
    Object.fromEntries(Object.keys(environmentSchema.shape).map((name) => [name, defaults[name]?.toString()])),
  );
});

test.for(Object.keys(RECIPES).filter((title) => title.endsWith('.yaml')))('the sample %s is valid', (title) => {
  const filled = RECIPES[title].replace(/\$\{\w+\}/g, `https://${'x'.repeat(32)}.example`);
  expect(configSchema.safeParse(parse(filled)).error).toBeUndefined();
});
