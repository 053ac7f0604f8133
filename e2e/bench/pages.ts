import { chromium } from 'playwright';
import { CHROMIUM_OPTIONS } from '../support/chromium';
import { repeat } from './loops';
import { Figures } from './report';
import { withServer } from './servers';

const LOADS = 5;
const SLOW_NETWORK = { offline: false, latency: 100, downloadThroughput: 500_000, uploadThroughput: 125_000 };

function markFirstQrFrame() {
  const check = () =>
    document.querySelector('.qr')?.clientWidth > 0
      ? globalThis.qrShown(performance.now())
      : requestAnimationFrame(check);
  requestAnimationFrame(check);
}

/** One load with an empty cache: the time of the first frame with the QR code, and the bytes received until then. */
async function load(browser, url, network) {
  const page = await browser.newPage();
  const session = await page.context().newCDPSession(page);
  let bytes = 0;
  session.on('Network.loadingFinished', ({ encodedDataLength }) => (bytes += encodedDataLength));
  await session.send('Network.enable');
  if (network) await session.send('Network.emulateNetworkConditions', network);
  let report;
  const shown = new Promise((resolve) => (report = resolve));
  await page.exposeFunction('qrShown', (ms) => report({ ms, kb: bytes / 1000 }));
  await page.addInitScript(markFirstQrFrame);
  await page.goto(url);
  const result = await shown;
  await page.close();
  return result;
}

export async function pages() {
  const figures = new Figures({
    kb: 'KB received until the QR code shows',
    localMs: 'On loopback, ms',
    slowMs: 'At 4 Mbit/s and 100 ms, ms',
  });
  await withServer('scanpass', async ({ url }) => {
    const browser = await chromium.launch(CHROMIUM_OPTIONS);
    for (const path of ['/login', '/tv']) {
      await load(browser, url + path);
      await repeat({ count: LOADS, seconds: 45 }, async () => {
        const [local, slow] = [await load(browser, url + path), await load(browser, url + path, SLOW_NETWORK)];
        figures.round(path)({ kb: slow.kb, localMs: local.ms, slowMs: slow.ms });
      });
    }
    await browser.close();
  });
  figures.print();
}
