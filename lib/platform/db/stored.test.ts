// The samples were written by a released version. They are never edited: every later one must open them.

import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { expect, test, vi } from 'vitest';
import { startInProcess } from '@/lib/tooling/testing/in-process';
import { restoreBackup } from './backup';

const sample = (name) => readFileSync(new URL(`../../tooling/testing/stored/${name}`, import.meta.url), 'utf8');

test.for(['0.1'])('the backup, cookie and password of release %s still work', async (release) => {
  const { secret, cookie, madeAt } = JSON.parse(sample(`${release}-browser.json`));
  vi.setSystemTime(madeAt);
  const { services, device } = await startInProcess({ SECRET: secret });
  await restoreBackup(services.db, Readable.from(sample(`${release}-backup.jsonl`).split('\n')));

  const browser = device();
  browser.cookies.set('scanpass_session', cookie);
  const { user } = await browser.ok('GET', '/api/session');
  expect(user.nick).toBe('梅');
  expect((await device().signInAs({ username: 'mei' })).user).toEqual(user);
});
