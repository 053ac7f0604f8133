// Seeded properties of renewal, on the real routes and databases.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { skipSeconds, startInProcess } from '@/lib/tooling/testing/in-process';

const [REFRESH, GRACE] = [6600, 60];
const send = (device, renews) => (renews ? device.post('/api/session/refresh') : device.get('/api/session'));

/** A browser whose requests overlap: each leaves with the cookie of its moment, and may arrive or be answered late. */
class Browser {
  unsent = [];
  unanswered = [];

  constructor(jar) {
    this.jar = jar;
  }

  leave(renews) {
    this.unsent.push({ device: this.jar.copy(), renews });
  }

  async arrive(index, count) {
    const arriving = this.unsent.splice(index % (this.unsent.length || 1), count);
    const answers = await Promise.all(arriving.map(({ device, renews }) => send(device, renews)));
    for (const [place, { status, headers }] of answers.entries()) {
      expect(status).toBe(200);
      if (headers.has('set-cookie')) this.unanswered.push(arriving[place].device.cookies);
    }
  }

  answer(index, lost) {
    const [cookies] = this.unanswered.splice(index % (this.unanswered.length || 1), 1);
    if (cookies && !lost) this.jar.cookies = cookies;
  }

  /** No request outlasts a pause. */
  async pause(seconds, lost) {
    await this.arrive(0, Infinity);
    while (this.unanswered.length > 0) this.answer(0, lost);
    skipSeconds(seconds);
  }
}

describeEachDatabase('renewal', (fresh) => {
  async function start() {
    const { device } = await startInProcess({ ...(await fresh()), RATE_LIMITS: 'off' });
    skipSeconds(0);
    return { device, phone: await device().signUp() };
  }

  /** Keeps the approving phone in use while the clock runs on. */
  const newScreen = async ({ device, phone }) =>
    device().logInBy((await phone.isSignedIn()) ? phone : await phone.signInAs(phone));

  test('no order of renewals, lost replies and parallel requests signs the owner out', async () => {
    const app = await start();
    const step = fc.oneof(
      { weight: 4, arbitrary: fc.tuple(fc.constant('leave'), fc.boolean()) },
      { weight: 3, arbitrary: fc.tuple(fc.constant('arrive'), fc.nat(5), fc.integer({ min: 1, max: 3 })) },
      { weight: 3, arbitrary: fc.tuple(fc.constant('answer'), fc.nat(5), fc.boolean()) },
      fc.tuple(fc.constant('pause'), fc.constantFrom(15, GRACE + 1, REFRESH, REFRESH, 30 * REFRESH), fc.boolean()),
    );
    let renewed = 0;
    const property = fc.asyncProperty(fc.array(step, { minLength: 30, maxLength: 50 }), async (steps) => {
      const browser = new Browser(await newScreen(app));
      const first = browser.jar.cookies;
      skipSeconds(REFRESH);
      for (const [name, ...details] of steps) await browser[name](...details);
      await browser.pause(GRACE + 1, false);
      expect(await browser.jar.isSignedIn()).toBe(true);
      if (browser.jar.cookies !== first) renewed += 1;
    });
    await fc.assert(property, { seed: 6600, numRuns: 60 });
    expect(renewed).toBeGreaterThan(40);
  });

  test('a copy in use is exposed within two renewals, whoever asks first and whatever the thief keeps', async () => {
    const app = await start();
    const ask = fc.record({ thief: fc.boolean(), renews: fc.boolean(), keeps: fc.boolean() });
    const round = fc.array(ask, { maxLength: 6 });
    const property = fc.asyncProperty(fc.tuple(round, round), async (rounds) => {
      const owner = await newScreen(app);
      const copy = owner.copy();
      for (const asks of rounds) {
        skipSeconds(REFRESH);
        for (const { thief, renews, keeps } of asks) {
          await send(thief ? (keeps ? copy : copy.copy()) : owner, renews);
          skipSeconds(5);
        }
        // The owner's open page renews by its timer, and checks 15 s later.
        for (const renews of [true, false]) await send(owner, renews);
      }
      skipSeconds(GRACE);
      await Promise.all([copy.isSignedIn(), owner.isSignedIn()]);
      expect([await copy.isSignedIn(), await owner.isSignedIn()]).toEqual([false, false]);
    });
    await fc.assert(property, { seed: 15, numRuns: 60 });
    expect((await app.phone.ok('GET', '/api/account/activity')).activity[0].kind).toBe('cookie_reused');
  });

  test('a copy that asks every 15 s, always just after the renewal, is exposed by the second', async () => {
    const owner = await newScreen(await start());
    const copy = owner.copy();
    const outcomes = [];
    for (let renewal = 0; renewal < 2; renewal++) {
      skipSeconds(REFRESH);
      await send(owner, true);
      for (let check = 0; check < 6; check++) {
        await Promise.all([copy.isSignedIn(), owner.isSignedIn()]);
        skipSeconds(15);
      }
      outcomes.push(await copy.isSignedIn());
    }
    expect(outcomes).toEqual([true, false]);
  });
});

test('a cookie under an old SECRET is never sealed anew over the one that a parallel renewal brings', async () => {
  const [old, newer] = ['o'.repeat(32), 'n'.repeat(32)];
  const { device, folder } = await startInProcess({ SECRET: old });
  const browser = await device().signUp();
  await startInProcess({ SECRET: `${newer},${old}` }, folder);
  skipSeconds(REFRESH);
  const slowTab = browser.copy();
  await send(slowTab, false);
  await send(browser, true);
  await send(browser, false);
  skipSeconds(GRACE + 1);
  expect(await slowTab.isSignedIn()).toBe(true);
});
