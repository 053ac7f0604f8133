// Real pages on a bad network, with reloads, restarts and expiry. FAULT_SEED draws what is lost. In the end each must agree with the database.

import { hash } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DatabaseSync } from '@photostructure/sqlite';
import { seeded } from '../lib/tooling/testing/seeded';
import { expect, PHONE, test } from './support/fixtures';
import { startLossyProxy } from './support/lossy-proxy';
import { button, codeIn, confirmButton, heading, readQrCode, withCookies } from './support/pages';
import { TV } from './support/television';

const TTL_SECONDS = 8;
// Each comes once before the phone's answer, and once after it.
const FAULTS = ['reload the phone', 'reload the screen', 'restart', 'expire'].flatMap((fault) => [
  [fault, 'answer'],
  ['answer', fault],
]);

async function setUp({ launch, open, owned }, name) {
  const server = await launch({ CODE_TTL_SECONDS: TTL_SECONDS, REVERSE_TTL_SECONDS: TTL_SECONDS, RATE_LIMITS: 'off' });
  const owner = await server.device().signUp({ nick: 'Mei' });
  const draw = seeded(name);
  const [screen, phone] = await Promise.all(
    Object.entries({ screen: TV, phone: PHONE }).map(async ([role, device]) => {
      const [proxy, losses] = [owned(await startLossyProxy(server)), seeded(`${name} ${role}`)];
      proxy.fault = () => losses.pick(['request', 'answer', 'answer', undefined, undefined, undefined]);
      return Object.assign(await open(device), { proxy });
    }),
  );
  const tap = (target) => async () =>
    (await target.isVisible()) && target.click({ timeout: 1500 }).catch(() => undefined);
  const faults = {
    'reload the phone': () => phone.reload(),
    'reload the screen': () => screen.reload(),
    restart: () => server.kill().then(() => server.start()),
    expire: () => sleep(TTL_SECONDS * 1000),
  };
  /** The user answers until the page has heard. A drawn step follows, and then the network mends. */
  const play = async (order, answer, undo) => {
    const steps = {
      ...faults,
      undo: tap(undo),
      async answer() {
        for (let tries = 0; tries < 4 && (await answer.isVisible()); tries++)
          await tap(answer)().then(() => sleep(300));
      },
    };
    for (const step of [...order, draw.pick(['answer', 'undo', 'reload the phone', 'reload the screen'])]) {
      // A page may be on its way elsewhere just then.
      await test.step(step, () => steps[step]().catch((error) => expect(error.message).toMatch(/^page\./)));
      await sleep(draw.below(400));
    }
    for (const { proxy } of [screen, phone]) proxy.fault = () => undefined;
  };
  const isLive = (codeId) => {
    const db = new DatabaseSync(join(server.env.DATA_DIR, 'scanpass.db'), { readOnly: true });
    const row = db.prepare('select 1 from sessions where code_id = ? and ended_at is null').get(codeId);
    db.close();
    return row !== undefined;
  };
  const scan = async () => {
    const url = await readQrCode(screen);
    await phone.goto(phone.proxy.url + new URL(url).pathname);
    return codeIn(url).key;
  };
  return { owner, screen, phone, tap, play, isLive, scan };
}

const isSignedIn = async (page) => (await page.request.get(`${page.proxy.url}/api/session`)).ok();

for (const order of FAULTS) {
  const round = order.join(', then ');
  test(`a login, ${round}: both pages agree with the database`, async ({ launch, open, owned }) => {
    const { owner, screen, phone, play, isLive, scan } = await setUp({ launch, open, owned }, `login ${round}`);
    await withCookies(phone, owner);
    await screen.goto(`${screen.proxy.url}/tv`);
    const key = await scan();
    const undo = button(phone, 'Sign that screen out');
    await play(order, confirmButton(phone), undo);

    await expect(async () => {
      const live = isLive(key);
      const said = await heading(phone).textContent();
      expect([said === 'The screen is signed in', await undo.isVisible()], said).toEqual([live, live]);
      // A screen that left unheard cannot be told from one that is slow.
      const leftUnheard = screen.proxy.lost.some((call) => call.startsWith(`DELETE /api/qr/${key}`));
      if (!leftUnheard) expect(said).not.toBe('Waiting for the screen');
      if (!live || !leftUnheard) expect((await heading(screen).textContent()) === 'Mei').toBe(live);
    }).toPass({ timeout: 25_000 });
  });

  test(`a reverse login, ${round}: both pages agree with the database`, async ({ launch, open, owned }) => {
    const { owner, screen, phone, tap, play, isLive, scan } = await setUp({ launch, open, owned }, `reverse ${round}`);
    await withCookies(screen, owner);
    await screen.goto(`${screen.proxy.url}/tv?scene=account`);
    const codeId = hash('sha256', await scan(), 'base64url');
    const [proceed, undo] = [button(phone, /^Continue/), button(screen, /^Not you\?/).last()];
    await play(order, proceed, undo);

    await tap(proceed)();
    await expect(async () => {
      const live = isLive(codeId);
      const said = await heading(phone).textContent();
      expect([said === 'Mei', await isSignedIn(phone)], said).toEqual([live, live]);
      await screen.keyboard.press('Escape');
      expect(await button(screen, /^Not you\?/).count()).toBe(Number(live));
    }).toPass({ timeout: 25_000 });
  });
}
