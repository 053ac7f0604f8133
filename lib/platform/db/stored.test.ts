// The samples were written by a released version. They are never edited: every later one must open them.

import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { expect, test, vi } from 'vitest';
import { startWithApps } from '@/lib/tooling/testing/oauth';
import { restoreBackup } from './backup';

const sample = (name) => readFileSync(new URL(`../../tooling/testing/stored/${name}`, import.meta.url), 'utf8');

test.for(['0.1', 'format-2'])('the backup, cookie, password and tokens of %s still work', async (release) => {
  const { secret, cookie, refreshToken, madeAt } = JSON.parse(sample(`${release}-browser.json`));
  vi.setSystemTime(madeAt);
  const { services, device, tvApp } = await startWithApps({ SECRET: secret });
  await restoreBackup(services.db, Readable.from(sample(`${release}-backup.jsonl`).split('\n')));

  const browser = device();
  browser.cookies.set('scanpass_session', cookie);
  const { user } = await browser.ok('GET', '/api/session');
  expect(user.nick).toBe('梅');
  expect((await device().signInAs({ username: 'mei' })).user).toEqual(user);
  if (!refreshToken) return;
  const { body: tokens } = await tvApp.refresh({ refresh_token: refreshToken });
  expect((await tvApp.userinfo(tokens)).body.sub).toBe(user.id);
});
