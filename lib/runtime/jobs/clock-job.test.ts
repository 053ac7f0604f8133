import { expect, test, vi } from 'vitest';
import { recordEvent } from '@/lib/core/events/record';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { outcome, PASSWORD } from '@/lib/tooling/testing/device';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { startForOperators } from '@/lib/tooling/testing/operator';
import { startReceiver } from '@/lib/tooling/testing/receiver';
import { forThisTest } from '@/lib/tooling/testing/stores';
import { clockJob } from './clock-job';

const HOURS_8 = 8 * 3600;
const ASKS = '403 check_required';

describeEachDatabase('when the clock is set back 8 hours', (fresh) => {
  const start = async (config) =>
    startForOperators({ ...(await fresh()), LOG_LEVEL: 'silent', APPROVAL_CHECK: 'always', config });

  test('no earlier sign-in counts as re-authentication, then or when the clock gets there', async () => {
    const { services, device } = await start();
    const job = clockJob();
    const signedIn = await device().signUp();
    const [paired, checked] = [await device().pairWith(signedIn), await device().signInAs(signedIn)];
    await checked.ok('POST', '/api/session/check', { password: PASSWORD });
    const approves = async (phone) => {
      const code = await device().newCode();
      await phone.scan(code);
      return outcome(await phone.confirm(code));
    };
    const outcomes = () => Promise.all([signedIn, paired, checked].map(approves));
    await job.run(services);
    expect(await outcomes()).toEqual(Array(3).fill('200'));

    const warn = vi.spyOn(services.log, 'warn');
    skipSeconds(-HOURS_8);
    expect(await outcomes()).toEqual(Array(3).fill(ASKS));
    await job.run(services);
    expect(warn).toHaveBeenCalledWith({ seconds: expect.closeTo(HOURS_8, -2) }, "This server's clock was set back");
    await signedIn.ok('POST', '/api/session/check', { password: PASSWORD });
    expect(await approves(signedIn)).toBe('200');
    skipSeconds(HOURS_8 + 10);
    expect(await outcomes()).toEqual(Array(3).fill(ASKS));
  });

  test('no rotation is undone, and one for now takes effect now', async () => {
    const { program } = await start();
    const kidOf = async (wanted) =>
      (await program.ok('GET', '/api/admin/keys')).keys.find(({ state }) => state === wanted).kid;
    await program.ok('POST', '/api/admin/keys/rotate', { now: true });
    const signer = await kidOf('signing');
    skipSeconds(-HOURS_8);
    expect(await kidOf('signing')).toBe(signer);
    for (let round = 0; round < 2; round++) {
      const next = await kidOf('standby');
      await program.ok('POST', '/api/admin/keys/rotate', { now: true });
      expect(await kidOf('signing')).toBe(next);
    }
  });

  test('a login of that age does not become recent, and a QR code does not live on', async () => {
    const { services, device } = await start();
    const [job, phone] = [clockJob(), await device().signUp()];
    skipSeconds(HOURS_8);
    await job.run(services);
    const earlier = await device().newCode();
    skipSeconds(-HOURS_8 + 10);
    await job.run(services);
    const code = await device().newCode();
    expect([outcome(await phone.scan(earlier)), outcome(await phone.scan(code))]).toEqual(['410 expired', '200']);
    expect(outcome(await phone.confirm(code))).toBe(ASKS);
  });

  test('messages that wait, or were given up and are retried, go now', async () => {
    const receiver = forThisTest(await startReceiver());
    const { services, program } = await start({ webhooks: [receiver.webhook] });
    for (const status of [410, 429]) {
      receiver.answer = () => new Response(null, { status });
      await recordEvent(services, 'user_updated', { userId: `user-${status}`, fields: ['nick'] });
      const state = status === 410 ? 'failed' : 'failing';
      await vi.waitUntil(
        async () => (await program.ok('GET', `/api/admin/deliveries?state=${state}`)).deliveries[0],
        20_000,
      );
    }
    receiver.answer = () => new Response(null, { status: 204 });
    skipSeconds(-HOURS_8);
    await clockJob().run(services);
    expect(await program.ok('POST', '/api/admin/deliveries/retry')).toEqual({ retried: 1 });
    await vi.waitFor(() => expect(receiver.events).toHaveLength(2), 20_000);
  });
});

test('a login that is dated a little ahead can still be undone', async () => {
  const { services, device } = await startForOperators();
  const phone = await device().signUp();
  const screen = await device().logInBy(phone);
  await services.db
    .updateTable('sessions')
    .set({ created_at: Date.now() + 120_000 })
    .where('via', '=', 'qr')
    .execute();
  await phone.revoke(screen.code);
  expect(await screen.isSignedIn()).toBe(false);
});
