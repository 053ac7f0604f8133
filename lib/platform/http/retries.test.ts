import { expect, test, vi } from 'vitest';
import { outcome, PASSWORD } from '@/lib/tooling/testing/device';
import { skipSeconds, startInProcess } from '@/lib/tooling/testing/in-process';

const KEY = { 'retry-key': '0123456789abcdef'.repeat(2) };
const SECURE = { keep: [], new_password: 'nobody else knows this' };

test('only the key fetches the cookie that was lost with an answer, and only for ten minutes', async () => {
  const { device, services } = await startInProcess();
  const owner = await device().signUp();
  const [thief, late] = [owner.copy(), owner.copy()];
  const writes = vi.spyOn(services.ephemeral, 'create');
  const lost = owner.copy();
  await lost.ok('POST', '/api/account/secure', SECURE, KEY);
  expect(JSON.stringify(writes.mock.calls)).not.toContain([...lost.cookies.values()][0].slice(-30));

  for (const headers of [{}, { 'retry-key': 'f'.repeat(32) }]) {
    expect(outcome(await thief.post('/api/account/secure', SECURE, headers))).toBe('401 unauthenticated');
  }
  expect(outcome(await owner.post('/api/account/secure', SECURE, KEY))).toBe('204');
  expect([await owner.isSignedIn(), await thief.isSignedIn()]).toEqual([true, false]);
  skipSeconds(601);
  expect(outcome(await late.post('/api/account/secure', SECURE, KEY))).toBe('401 unauthenticated');
});

test('a repeat leaves a newer cookie in place', async () => {
  const { device } = await startInProcess();
  const owner = await device().signUp();
  await owner.ok('POST', '/api/account/secure', SECURE, KEY);
  await owner.ok('DELETE', '/api/sessions');
  expect(outcome(await owner.post('/api/account/secure', SECURE, KEY))).toBe('204');
  expect(await owner.isSignedIn()).toBe(true);
});

test('a refusal is not kept, and nor is an answer whose key could be guessed', async () => {
  const { device } = await startInProcess();
  const signUp = async (username, key) =>
    outcome(await device().post('/api/accounts', { username, password: PASSWORD }, key));
  expect([await signUp('_', KEY), await signUp('mei', KEY), await signUp('mei', KEY)]).toEqual([
    '400 invalid_request',
    '201',
    '201',
  ]);
  const short = { 'retry-key': '1' };
  expect([await signUp('bo', short), await signUp('bo', short)]).toEqual(['201', '409 username_taken']);
});
