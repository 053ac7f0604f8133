import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { signScannerToken } from '@/lib/integrations/server-library';
import { skipSeconds, startInProcess } from '@/lib/tooling/testing/in-process';
import { createScanner } from './scanner';

const ISSUER = { issuer: 'https://app.example', secret: 'a secret of thirty-two characters' };
const config = {
  issuers: [ISSUER],
  callbacks: ['shop://pay/'],
  scenes: { pay: { title: 'Pay', callback: '/account?paid', confirm: true } },
};
const { outputFiles } = await build({
  entryPoints: ['lib/browser/index.ts'],
  bundle: true,
  globalName: 'client',
  write: false,
});

/** The whole of `scanpass/client`, where there is nothing but the language, timers and a `fetch` that keeps no cookies. */
async function start(settings) {
  const { device, services } = await startInProcess({ config, ...settings });
  const baseUrl = services.settings.PUBLIC_URL;
  const seen = { requests: 0, tokens: 0 };
  const fetch = (url, { method, headers, body }) => ++seen.requests && device().fetch(url, { method, headers, body });
  const client = runInNewContext(`delete globalThis.Intl; ${outputFiles[0].text}; client`, {
    fetch,
    setTimeout,
    clearTimeout,
  });
  const scannerOf = (id) =>
    client.createScanner({
      baseUrl: `${baseUrl}/`,
      token: () =>
        ++seen.tokens && signScannerToken({ id, name: 'Mei', email: `${id}@app.example` }, { baseUrl, ...ISSUER }),
    });
  return { device, baseUrl, seen, scannerOf, scanner: scannerOf('42') };
}

test('it scans, confirms with the two digits, and undoes', async () => {
  const { device, scanner } = await start({ NUMBER_MATCH: 'always' });
  const screen = device();
  const code = await screen.newCode();
  const url = await scanner.lookUp(code.user_code);
  expect([url, scanner.kindOf(url)]).toEqual([code.qr_url, 'login']);
  expect(await scanner.scan(url)).toMatchObject({ needs_number: true, user_code: code.user_code });
  await scanner.confirm(url, { number: (await screen.status(code)).body.number });
  expect((await screen.claim(code)).body.user.nick).toBe('Mei');
  expect((await screen.ok('GET', '/api/account')).email).toBe('42@app.example');
  await scanner.undo(url);
  expect(await screen.isSignedIn()).toBe(false);
});

test("it cancels, and passes on the API's refusal", async () => {
  const { device, scanner, scannerOf } = await start();
  const code = await device().newCode();
  await scanner.scan(code.qr_url);
  await expect(scannerOf('43').scan(code.qr_url)).rejects.toMatchObject({ name: 'ApiError', code: 'already_scanned' });
  await scanner.cancel(code.qr_url);
  expect((await device().status(code)).body.state).toBe('cancelled');
});

test('a foreign code gets no request and no token', async () => {
  const { baseUrl, scanner, seen } = await start();
  for (const url of [
    'https://other.example/confirm/abc',
    `${baseUrl}@other.example/confirm/abc`,
    `${baseUrl}.other.example/confirm/abc`,
    `${baseUrl}/confirm/../api/session`,
    `${baseUrl}/recover/abc`,
    'WIFI:S:home;;',
  ]) {
    expect(scanner.kindOf(url)).toBeUndefined();
    for (const verb of ['scan', 'confirm', 'cancel', 'undo', 'redeem']) {
      await expect(scanner[verb](url)).rejects.toMatchObject({ code: 'invalid_request' });
    }
  }
  expect(seen).toEqual({ requests: 0, tokens: 0 });
  expect(scanner.kindOf(`${baseUrl}/go/offer?shop=7`)).toBe('public');
});

test('a second redeem goes on waiting beside the first, and the outcome of a login is told', async () => {
  const { device, scanner } = await start();
  const tv = await device().signUp();
  const code = await tv.offer({ scene: 'pay' });
  const both = [];
  for (let count = 0; count < 2; count++) {
    // A token of a later second is another text.
    skipSeconds(2);
    await new Promise((onWaiting, reject) => both.push(scanner.redeem(code.qr_url, { onWaiting }).catch(reject)));
  }
  await tv.answer(code, 'approve');
  expect((await Promise.all(both)).map(({ redirect }) => new URL(redirect).search)).toEqual(['?paid', '?paid']);

  const login = await tv.newCode();
  await scanner.scan(login.qr_url);
  await scanner.confirm(login.qr_url, { stay: true });
  const told = scanner.outcome(login.qr_url);
  await device().claim(login);
  expect((await told).state).toBe('signed_in');
  expect((await scanner.undo(login.qr_url)).signed_out).toBe(true);
});

test('it redeems a code, and with no cookies stays the phone that the screen approves', async () => {
  const { device, baseUrl, scanner, scannerOf } = await start();
  const tv = await device().signUp();
  const plain = await tv.offer();
  expect(await scanner.redeem(`${plain.qr_url}?callback=shop%3A%2F%2Fpay%2F7`)).toEqual({ redirect: 'shop://pay/7' });

  const code = await tv.offer({ scene: 'pay' });
  let redeeming;
  await new Promise((onWaiting) => (redeeming = scanner.redeem(code.qr_url, { onWaiting })));
  await tv.answer(code, 'approve');
  await expect(scannerOf('43').redeem(code.qr_url)).rejects.toMatchObject({ name: 'ApiError' });
  expect(await redeeming).toEqual({ redirect: `${baseUrl}/account?paid` });
});

test.for([undefined, '', 'login.example.com'])('the baseUrl %j is refused with the cause', (baseUrl) => {
  expect(() => createScanner({ baseUrl, token: () => '' })).toThrow("baseUrl must be Scanpass's PUBLIC_URL");
});
