// The guide's code as it is printed, in a packaged app's place.

import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { RECIPES } from '../lib/tooling/testing/recipes';
import { seeded } from '../lib/tooling/testing/seeded';
import { test } from './support/engines/fixtures';
import { expect } from './support/fixtures';
import { startLossyProxy } from './support/lossy-proxy';
import { codeIn } from './support/pages';
import { recipeConfig, writeProject } from './support/recipes';
import { TV } from './support/television';

const CLOCK = `const ahead = process.env.DAYS_AHEAD * 86400000, Real = Date;
globalThis.Date = class extends Real {
  constructor(...given) { given.length ? super(...given) : super(Real.now() + ahead); }
  static now() { return Real.now() + ahead; }
};`;

test('a packaged app stays signed in through a year of lost answers, restarts and weeks switched off', async ({
  launch,
  chromium,
  owned,
}) => {
  test.setTimeout(300_000);
  const folder = writeProject({
    'clock.cjs': CLOCK,
    'login.js': RECIPES['tv-app.js'],
    // The guide's pauses are cut short.
    'index.html': `<!doctype html><script>const wait = setTimeout; setTimeout = (work) => wait(work, 50);</script><script src="login.js"></script>`,
  });
  const NODE_OPTIONS = `--require ${join(folder, 'clock.cjs')}`;
  const server = await launch({ config: recipeConfig('tv-app.yaml'), NODE_OPTIONS, DAYS_AHEAD: 0 });
  const [proxy, draw, owner] = [owned(await startLossyProxy(server)), seeded('tv app'), await server.device().signUp()];
  const tv = await chromium(64, TV);
  const switchOn = async () => {
    await tv.goto(pathToFileURL(join(folder, 'index.html')).href);
    await tv.evaluate((url) => void (window.login = window.createLogin(url, 'films-tv')), proxy.url);
  };
  const resultOf = async (start) => {
    await tv.evaluate(() => void delete window.result);
    await tv.evaluate(start);
    await expect.poll(() => tv.evaluate(() => 'result' in window), { intervals: [50] }).toBe(true);
    return tv.evaluate(() => window.result);
  };
  const refresh = () =>
    resultOf(
      () => void window.login.refresh().then((tokens) => (window.result = tokens ? tokens.token_type : 'signed out')),
    );

  await switchOn();
  expect(await refresh()).toBe('signed out');
  // The first answer with tokens is lost.
  let polls = 0;
  proxy.fault = (call) => call === 'POST /oauth/token' && ++polls === 1 && 'answer';
  const qrUrl = await resultOf(
    () => void window.login.signIn('Living room', (url) => (window.result = url)).then(() => (window.isIn = true)),
  );
  await owner.approve(codeIn(qrUrl));
  await expect.poll(() => tv.evaluate(() => window.result)).not.toBe(qrUrl);
  expect((await owner.outcomeOf(codeIn(qrUrl))).state).toBe('signed_out');
  await owner.approve(codeIn(await tv.evaluate(() => window.result)), { stay: true });
  await expect.poll(() => tv.evaluate(() => window.isIn)).toBe(true);

  proxy.fault = () => draw.pick(['request', 'answer', 'answer', undefined, undefined]);
  for (let day = 0; day < 365;) {
    day += draw.pick([1, 14, 42, 42, 90]);
    // Switched off with an answer on its way.
    await tv.evaluate(() => void window.login.refresh());
    await switchOn();
    await server.kill();
    server.options.env.DAYS_AHEAD = day;
    await server.start();
    for (let count = 0; count < 3; count++) expect(await refresh(), `day ${day}`).toBe('Bearer');
  }

  const phone = await server.device().signInAs(owner);
  expect((await phone.devices()).map(({ name, app }) => [name, app]).filter(([, app]) => app)).toEqual([
    ['Living room', 'Films'],
  ]);
  await resultOf(() => void window.login.signOut().then(() => (window.result = true)));
  expect([await refresh(), (await phone.devices()).length]).toEqual(['signed out', 1]);
});
