import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { outcome } from '@/lib/tooling/testing/device';
import { skipSeconds, startInProcess } from '@/lib/tooling/testing/in-process';
import { hasRedis, TOPOLOGIES } from '@/lib/tooling/testing/redis';

describe.for(['memory', 'single', 'mirrored'])('racing requests on the %s store', (store) => {
  test.skipIf(store !== 'memory' && !hasRedis)(
    'give at most one session, and only after a confirm by the scanner',
    async () => {
      const redis = await TOPOLOGIES[store]?.();
      onTestFinished(() => redis?.dispose());
      const { device, services } = await startInProcess({ ...redis?.settings, RATE_LIMITS: 'off' });
      const phones = [await device().signUp(), await device().signUp()];
      const verb = fc.constantFrom(
        'scan',
        'scan',
        'confirm',
        'confirm',
        'confirm',
        'claim',
        'claim',
        'claim',
        'steal',
        'cancel',
      );
      // The requests of one batch run at the same time.
      const batches = fc.array(fc.array(fc.tuple(verb, fc.nat(1)), { minLength: 1, maxLength: 5 }), {
        minLength: 3,
        maxLength: 7,
      });
      let logins = 0;

      const property = fc.asyncProperty(batches, async (plan) => {
        const code = await device().newCode();
        const accepted = [];
        const send = (name, who) => {
          if (name === 'steal') return phones[who].claim({ ...code, secret: code.key });
          return name === 'claim' ? device().claim(code) : phones[who][name](code);
        };
        for (const batch of plan) {
          await Promise.all(
            batch.map(async ([name, who]) => {
              const { status, body } = await send(name, who);
              expect(status).toBeLessThan(500);
              if (status === 200)
                accepted.push({ name, userId: name === 'claim' ? body.user.id : phones[who].user.id });
            }),
          );
        }

        const sessions = await services.db.selectFrom('sessions').selectAll().where('code_id', '=', code.key).execute();
        const names = accepted.map(({ name }) => name);
        expect(new Set(accepted.map(({ userId }) => userId)).size).toBeLessThanOrEqual(1);
        expect(names).not.toContain('steal');
        expect(sessions).toHaveLength(names.includes('claim') ? 1 : 0);
        if (sessions.length === 0) return;
        logins += 1;
        expect(accepted).toContainEqual({ name: 'scan', userId: sessions[0].user_id });
        expect(accepted).toContainEqual({ name: 'confirm', userId: sessions[0].user_id });
        expect(names).not.toContain('cancel');
      });
      await fc.assert(property, { seed: 1027, numRuns: 200 });
      expect(logins).toBeGreaterThan(20);
    },
  );
});

describe('as time passes', () => {
  test('a code expires for the screen and for the phone', async () => {
    const { device } = await startInProcess();
    const [screen, phone] = [device(), await device().signUp()];
    const code = await screen.newCode();
    await phone.scan(code);
    skipSeconds(301);
    const lookup = phone.post('/api/qr/lookup', { user_code: code.user_code });
    const answers = await Promise.all([screen.status(code), screen.claim(code), phone.confirm(code), lookup]);
    expect(answers.map(outcome)).toEqual(Array(4).fill('410 expired'));
  });

  test('a late confirm can be claimed after the code would have expired, and again for 10 minutes', async () => {
    const { device } = await startInProcess();
    const [screen, phone] = [device(), await device().signUp()];
    const code = await screen.newCode();
    skipSeconds(299);
    await phone.approve(code);
    skipSeconds(45);
    expect(outcome(await screen.claim(code))).toBe('200');
    skipSeconds(599);
    expect(outcome(await screen.claim(code))).toBe('200');
    expect(await screen.isSignedIn()).toBe(true);
    expect(await phone.devices()).toHaveLength(2);
    skipSeconds(2);
    expect(outcome(await screen.claim(code))).toBe('410 expired');
  });

  test('MAX_LIVE_CODES refuses new codes until old ones run out', async () => {
    const screen = (await startInProcess({ MAX_LIVE_CODES: '2' })).device();
    const [first] = [await screen.newCode(), await screen.newCode()];
    const refused = await screen.post('/api/qr');
    expect(outcome(refused)).toBe('503 unavailable');
    expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(290);
    expect(outcome(await screen.status(first))).toBe('200');
    skipSeconds(302);
    expect(outcome(await screen.post('/api/qr'))).toBe('201');
  });
});

test.for([
  ['other-network', '203.0.113.5', '203.0.113.5', false],
  ['other-network', '203.0.113.5', '203.0.113.6', true],
  ['always', '203.0.113.5', '203.0.113.5', true],
  ['never', '203.0.113.5', '198.51.100.1', false],
])('NUMBER_MATCH=%s with %s and %s needs digits: %s', async ([NUMBER_MATCH, screenAddress, phoneAddress, needed]) => {
  const { device } = await startInProcess({ NUMBER_MATCH });
  const [screen, phone] = [device(screenAddress), await device(phoneAddress).signUp()];
  const code = await screen.newCode();
  expect((await phone.scan(code)).body.needs_number).toBe(needed);
  expect('number' in (await screen.status(code)).body).toBe(needed);
});

test('behind a proxy that is not trusted, the digits are needed, and the log says why once', async () => {
  const { device, services } = await startInProcess();
  const warn = vi.spyOn(services.log, 'warn');
  const proxied = (address) => device('10.0.0.1', { 'x-forwarded-for': address });
  for (const [screen, phone] of [
    [proxied('203.0.113.5'), proxied('198.51.100.1')],
    [proxied('203.0.113.5'), device('10.0.0.7')],
    [device('10.0.0.7'), proxied('203.0.113.5')],
  ]) {
    const { body } = await (await phone.signUp()).scan(await screen.newCode());
    expect([body.needs_number, body.screen.same_network]).toEqual([true, false]);
  }
  expect(warn.mock.calls).toEqual([[expect.stringContaining('TRUST_PROXY')]]);
});
