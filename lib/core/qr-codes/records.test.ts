import { expect, onTestFinished, test, vi } from 'vitest';
import { loginId } from '@/lib/core/qr-login/login-keys';
import { bearer, eventsOf, outcome } from '@/lib/tooling/testing/device';
import { startInProcess } from '@/lib/tooling/testing/in-process';
import { hasRedis, startRedis } from '@/lib/tooling/testing/redis';

async function scannedOnRedis() {
  const redis = await startRedis();
  onTestFinished(redis.dispose);
  const { device, services } = await startInProcess({ REDIS_URL: redis.url });
  const [screen, phone] = [device(), await device().signUp()];
  const code = await screen.newCode();
  const events = eventsOf(await screen.fetch(`/api/qr/${code.key}/events`, { headers: bearer(code.secret) }));
  const nextState = async () => (await events.next()).value.data.state;
  await phone.scan(code);
  expect([await nextState(), await nextState()]).toEqual(['waiting', 'scanned']);

  const id = loginId(code.key);
  /** A change that this node does not hear of. */
  const changeInSilence = async (change) => {
    const record = { ...(await services.ephemeral.read(id)), ...change };
    await redis.ask('set', `scanpass:${id}`, `${record.version} ${JSON.stringify(record)}`, 'keepttl');
  };
  const announce = (message) => redis.ask('publish', 'scanpass:changes', message);
  return { services, phone, code, id, nextState, changeInSilence, announce };
}

test.skipIf(!hasRedis)('a confirm reaches its screen with no read of Redis', async () => {
  const { services, phone, code, nextState } = await scannedOnRedis();
  const read = vi.spyOn(services.ephemeral, 'read');
  await phone.confirm(code);
  expect([await nextState(), read.mock.calls]).toEqual(['confirmed', []]);
});

test.skipIf(!hasRedis)('an outdated copy does not overwrite a change', async () => {
  const { phone, code, changeInSilence } = await scannedOnRedis();
  await changeInSilence({ version: 3, state: 'cancelled' });
  expect(outcome(await phone.confirm(code))).toBe('409 wrong_state');
});

test.skipIf(!hasRedis)("a screen skips another installation's record", async () => {
  const { id, nextState, phone, code, announce } = await scannedOnRedis();
  await announce(`${id}\n9 ${JSON.stringify({ version: 9, state: 'confirmed', key: 'other', expiresAt: 9e12 })}`);
  await announce(id);
  await phone.cancel(code);
  expect(await nextState()).toBe('cancelled');
});
