// Scanning from the page, with Chromium's fake camera.

import { readdirSync, readFileSync } from 'node:fs';
import { mergeTests } from 'playwright/test';
import { encodeQR } from 'qr';
import { MESSAGES } from '../lib/shared/i18n/messages';
import { test as withCamera, watchTracks } from './support/camera';
import { LAN_HOST } from './support/chromium';
import { becomeSafari12, test as withEngines } from './support/engines/fixtures';
import { DESKTOP, expect, PHONE } from './support/fixtures';
import {
  button,
  confirmButton,
  expectAccountOf,
  heading,
  inspect,
  readQrCode,
  recordRequests,
  setVisibility,
  withCookies,
} from './support/pages';
import { ROOT } from './support/scanpass';

const test = mergeTests(withCamera, withEngines);

const WITH_CAMERA = { ...PHONE, permissions: ['camera'] };
const SHAKY_HAND = { size: 0.22, shift: 0.05, turn: 17, tilt: 25, blur: 1, noise: 20 };

/** Matches the scripts that hold the decoder, which is known by one of its options. */
function decoderScripts() {
  const folder = `${ROOT}.next/static/chunks/`;
  const names = readdirSync(folder).filter(
    (name) => name.endsWith('.js') && readFileSync(folder + name, 'utf8').includes('pointsOnDetect'),
  );
  expect(names).not.toEqual([]);
  return new RegExp(names.join('|'));
}

async function atLink(scanpass, page) {
  await withCookies(page, await scanpass.device().signUp({ nick: 'Mei' }));
  const tracks = await watchTracks(page);
  await page.goto(`${scanpass.url}/link`);
  return [page, tracks];
}

test('a small, tilted, noisy code logs a screen in, and the decoder loads only at the tap @quick', async ({
  scanpass,
  open,
  camera,
}) => {
  const [screen, phone] = [await open(), await open(WITH_CAMERA)];
  await screen.goto(`${scanpass.url}/login`);
  const qrUrl = await readQrCode(screen);
  camera.pointAt(qrUrl, SHAKY_HAND);
  const decoder = recordRequests(phone, decoderScripts());
  const [, tracks] = await atLink(scanpass, phone);
  await expect(button(phone, 'Scan a QR code')).toBeEnabled();
  await expect(phone.getByLabel('Short code')).not.toBeFocused();
  expect([decoder.length, await tracks()]).toEqual([0, []]);

  // An answer with no content keeps the page, so that its tracks can be seen.
  await phone.route(qrUrl, (route) => route.fulfill({ status: 204 }), { times: 1 });
  await button(phone, 'Scan a QR code').tap();
  await expect(phone.getByRole('status')).toHaveText('Opening the code…');
  expect([decoder.length, await tracks()]).toEqual([1, ['ended']]);
  await inspect(phone, 'scanner-found');
  await button(phone, 'Close').tap();

  await button(phone, 'Scan a QR code').tap();
  await expect(phone).toHaveURL(qrUrl);
  await confirmButton(phone).tap();
  await expectAccountOf(screen, 'Mei');
});

test('a foreign code is not followed, and the camera is on only while its view is seen', async ({
  scanpass,
  open,
  camera,
}) => {
  camera.pointAt('https://elsewhere.example/confirm/KEY');
  const [phone, tracks] = await atLink(scanpass, await open(WITH_CAMERA));
  await button(phone, 'Scan a QR code').tap();
  await expect(phone.getByRole('dialog')).toBeFocused();
  await expect(phone.getByRole('status')).toHaveText('This QR code is not from this service.');
  await expect(phone.getByLabel('Short code', { exact: true })).toBeHidden();
  expect(await phone.content()).not.toContain('elsewhere.example');
  expect([phone.url(), await tracks()]).toEqual([`${scanpass.url}/link`, ['live']]);

  await setVisibility(phone, 'hidden');
  expect(await tracks()).toEqual(['ended']);
  await setVisibility(phone, 'visible');
  await expect.poll(tracks).toEqual(['ended', 'live']);
  await phone.keyboard.press('Escape');
  await expect(button(phone, 'Scan a QR code')).toBeFocused();
  expect(await tracks()).toEqual(['ended', 'ended']);

  await button(phone, 'Scan a QR code').tap();
  await expect.poll(tracks).toEqual(['ended', 'ended', 'live']);
  await button(phone, 'Type the short code instead').tap();
  await expect(phone.getByLabel('Short code')).toBeFocused();
  expect(await tracks()).toEqual(['ended', 'ended', 'ended']);
});

test('typing comes first on a desktop, and is all there is on plain http', async ({ scanpass, open }) => {
  const [desktop] = await atLink(scanpass, await open(DESKTOP));
  await expect(desktop.getByLabel('Short code')).toBeFocused();
  await expect(desktop.getByRole('main').getByRole('button')).toHaveText(['Continue', 'Scan a QR code']);
  await inspect(desktop, 'scanner-desktop-link');

  const plainUrl = scanpass.url.replace('127.0.0.1', LAN_HOST);
  const phone = await withCookies(await open(PHONE), await scanpass.device().signUp(), plainUrl);
  await phone.goto(`${plainUrl}/link`);
  await expect(phone.getByRole('main').getByRole('button')).toHaveText(['Continue']);
});

test('Chromium 64 runs the decoder', async ({ scanpass, chromium }) => {
  const [phone, username] = [await chromium(64, { ...PHONE, prepare: becomeSafari12 }), `scanner${Date.now()}`];
  await scanpass.device().signUp({ username });
  await phone.goto(`${scanpass.url}/link`);
  await phone.signIn(username);
  await phone.shows('Scan a QR code');
  // This browser is started with no fake camera, so a canvas is filmed.
  const { qr_url } = await scanpass.device().newCode();
  await phone.evaluate(
    (modules) => {
      const canvas = Object.assign(document.createElement('canvas'), { width: 480, height: 480 });
      const context = canvas.getContext('2d');
      const paint = (dark, x, y) => {
        context.fillStyle = dark ? '#000' : '#fff';
        context.fillRect(60 + x * 8, 60 + y * 8, 8, 8);
      };
      setInterval(() => modules.forEach((row, y) => row.forEach((dark, x) => paint(dark, x, y))), 100);
      navigator.mediaDevices.getUserMedia = () => Promise.resolve(canvas.captureStream());
    },
    encodeQR(qr_url, 'raw', { ecc: 'low', border: 4 }),
  );
  await phone.tap('Scan a QR code');
  await phone.shows('Log in on the other screen?');
});

const LOOKS = [
  ['en', 'light'],
  ['zh-CN', 'dark'],
  ['en', 'dark'],
  ['zh-CN', 'light'],
];

for (const [locale, colorScheme] of process.env.SCREENSHOTS ? LOOKS : LOOKS.slice(0, 1)) {
  test(`each trouble says what to do next: ${locale}, ${colorScheme}`, async ({ scanpass, open, camera }) => {
    const { scanner: text, common } = MESSAGES[locale];
    camera.pointAt(undefined);
    const [phone, tracks] = await atLink(scanpass, await open({ ...PHONE, locale, colorScheme }));
    const look = (name) => inspect(phone, `${locale}-${colorScheme}-scanner-${name}`);
    const shows = async (trouble) => {
      await expect(heading(phone)).toHaveText(text[`${trouble}Title`]);
      await expect(heading(phone)).toBeFocused();
      await look(trouble);
    };
    await look('link');

    await phone.route(decoderScripts(), (route) => route.abort());
    // Whatever is not granted is refused.
    await phone.context().grantPermissions([]);
    await button(phone, text.open).tap();
    await shows('refused');
    await phone.context().grantPermissions(['camera']);
    await button(phone, common.tryAgain).tap();
    await shows('unloaded');
    expect(await tracks()).toEqual(['ended']);

    await phone.unrouteAll();
    await Promise.all([phone.waitForEvent('load'), button(phone, text.reload).tap()]);
    await button(phone, text.open).tap();
    await expect.poll(tracks).toEqual(['live']);
    await look('aim');
    // As when another app takes the camera.
    await phone.evaluate(() => globalThis.tracks[0].stop());
    await shows('busy');

    camera.pointAt('WIFI:S:home;;', { turn: 8, tilt: 15, blur: 1 });
    await button(phone, common.tryAgain).tap();
    await expect(phone.getByRole('status')).toHaveText(text.foreign);
    await look('foreign');
    await button(phone, text.close).tap();

    // The fake camera cannot be unplugged, so the browser is asked for one that it lacks.
    await phone.evaluate(() => {
      const open = navigator.mediaDevices.getUserMedia;
      navigator.mediaDevices.getUserMedia = () => open({ video: { deviceId: { exact: 'none' } } });
    });
    await button(phone, text.open).tap();
    await shows('missing');
  });
}

test('the scanner reloads the page when an upgrade has removed its script', async ({ scanpass, open }) => {
  const phone = await open(PHONE);
  await atLink(scanpass, phone);
  await phone.route(decoderScripts(), (route) => route.fulfill({ status: 404 }));
  await Promise.all([phone.waitForEvent('load', { timeout: 10_000 }), button(phone, 'Scan a QR code').tap()]);
  await expect(button(phone, 'Scan a QR code')).toBeEnabled();
});
