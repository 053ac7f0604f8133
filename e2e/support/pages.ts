import axe from 'axe-core';
import jsQR from 'jsqr';
import { PNG } from 'pngjs';
import { PASSWORD } from '../../lib/tooling/testing/device';
import { expect } from './fixtures';

export function decodeQrCode(png) {
  const { data, width, height } = PNG.sync.read(png);
  return jsQR(new Uint8ClampedArray(data), width, height, { inversionAttempts: 'dontInvert' })?.data;
}

/** What a camera pointed at the page would read. */
export async function readQrCode(page, unlike = undefined) {
  let text;
  await expect(async () => {
    // A screenshot that meets a navigation can hang.
    text = decodeQrCode(await page.screenshot({ timeout: 6000 }));
    expect(text).toBeTruthy();
    expect(text).not.toBe(unlike);
  }).toPass({ timeout: 30_000 });
  return text;
}

export const codeIn = (qrUrl) => ({ key: new URL(qrUrl).pathname.split('/').pop() });
export const authCodeIn = (qrUrl) => ({ auth_code: codeIn(qrUrl).key });

/** Gives a browser the session of an API client. */
export async function withCookies(page, device, url = device.baseUrl) {
  await page.context().addCookies([...device.cookies].map(([name, value]) => ({ name, value, url, httpOnly: true })));
  return page;
}

export const button = (page, name) => page.getByRole('button', { name, exact: true });
/** The one for a lasting session, whether or not the page asks. */
export const confirmButton = (page) => button(page, /^Confirm( and stay signed in)?$/);
export const heading = (page) => page.getByRole('heading', { level: 1 });

export async function fillSignIn(page, username, password = PASSWORD) {
  await page.getByLabel('Username').fill(username);
  await page.getByLabel('Password').fill(password);
  await button(page, 'Sign in').click();
}

export async function expectAccountOf(page, nick) {
  await expect(page).toHaveURL(/\/account$/);
  await expect(heading(page)).toHaveText(nick);
}

/** Headless Chromium never hides a page, so this says what a browser would. */
export function setVisibility(page, value) {
  return page.evaluate((value) => {
    Object.defineProperty(document, 'visibilityState', { value, configurable: true });
    document.dispatchEvent(new Event('visibilitychange'));
  }, value);
}

/** Collects the page's requests whose "METHOD /path?query" matches. */
export function recordRequests(page, pattern) {
  const seen = [];
  page.on('request', (request) => {
    const { pathname, search } = new URL(request.url());
    if (pattern.test(`${request.method()} ${pathname}${search}`)) seen.push(request);
  });
  return seen;
}

/** Checks one state of a page with axe and for sideways scrolling. With SCREENSHOTS set, saves it in that folder. */
export async function inspect(page, name) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ iframes: false, preload: false }));
  const faults = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  expect(faults, name).toEqual([]);
  const width = await page.evaluate(() => document.documentElement.scrollWidth);
  expect(width, `the width of ${name}`).toBeLessThanOrEqual(page.viewportSize().width);
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png`, fullPage: true });
}

export const readShortCode = (page) => page.getByText(/^[A-Z]{4}-[A-Z]{4}$/).textContent();
