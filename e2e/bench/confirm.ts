// How long after its HTML a slow phone's confirm page can be used.
import { chromium } from 'playwright';
import { Device, eventsOf, IPHONE } from '../../lib/tooling/testing/device';
import { CHROMIUM_OPTIONS } from '../support/chromium';
import { repeat } from './loops';
import { Figures } from './report';
import { withServer } from './servers';

const LOADS = 7;
const NETWORK = { offline: false, latency: 150, downloadThroughput: 200_000, uploadThroughput: 94_000 };

/** Frames are drawn only once the styles are there. */
function markFirstFrameWithButton() {
  const check = () => {
    const button = document.querySelector('form .button.primary:enabled');
    if (!button?.clientWidth) return requestAnimationFrame(check);
    globalThis.buttonShownAt = performance.now();
  };
  requestAnimationFrame(check);
}

async function load(browser, url, cookies) {
  const page = await browser.newPage({ userAgent: IPHONE, viewport: { width: 360, height: 740 } });
  await page.context().addCookies(cookies);
  const session = await page.context().newCDPSession(page);
  await session.send('Network.enable');
  await session.send('Network.emulateNetworkConditions', NETWORK);
  await session.send('Emulation.setCPUThrottlingRate', { rate: 4 });
  await page.addInitScript(markFirstFrameWithButton);
  await page.goto(url);
  await page.waitForFunction(() => globalThis.buttonShownAt);
  const times = await page.evaluate(() => ({
    began: performance.timeOrigin,
    html: performance.getEntriesByType('navigation')[0].responseEnd,
    button: globalThis.buttonShownAt,
  }));
  await page.close();
  return times;
}

async function whenScanned(screen, { key, secret }) {
  const stream = await screen.fetch(`/api/qr/${key}/events`, { headers: { authorization: `Bearer ${secret}` } });
  for await (const { data } of eventsOf(stream)) if (data?.state === 'scanned') return Date.now();
}

export async function confirm() {
  const figures = new Figures({
    html: 'The HTML, ms',
    button: 'The button can be tapped, ms',
    scanned: 'The screen hears of the scan, ms',
  });
  await withServer('scanpass', async ({ url }) => {
    const browser = await chromium.launch(CHROMIUM_OPTIONS);
    const [screen, owner] = [new Device(url), await new Device(url).signUp()];
    const cookies = [...owner.cookies].map(([name, value]) => ({ name, value, url }));
    await load(browser, `${url}/confirm/${(await screen.newCode()).key}`, cookies);
    await repeat({ count: LOADS, seconds: 90 }, async () => {
      const code = await screen.newCode();
      const [scannedAt, { began, ...times }] = await Promise.all([
        whenScanned(screen, code),
        load(browser, `${url}/confirm/${code.key}`, cookies),
      ]);
      // Chromium adds the latency to the answer alone, so the request's half is added here.
      figures.round('/confirm')({ ...times, scanned: scannedAt - began + NETWORK.latency / 2 });
      const { html, button } = await load(browser, `${url}/reverse/${(await owner.offer()).auth_code}`, []);
      figures.round('/reverse')({ html, button });
    });
    await browser.close();
  });
  figures.print();
}
