import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { MESSAGES } from '../lib/shared/i18n/messages';
import { IPHONE, WINDOWS_CHROME } from '../lib/tooling/testing/device';
import { removeFolder, tempFolder } from '../lib/tooling/testing/processes';
import { expect, PHONE, test } from './support/fixtures';
import { authCodeIn, button, codeIn, heading, inspect, readQrCode, withCookies } from './support/pages';
import { NEXT_START } from './support/scanpass';
import { asChromium53, BACK_KEYS, choose, pressKeyCode, TV } from './support/television';

const FAR_AWAY = { 'x-forwarded-for': '203.0.113.5' };

/** Text that leaves its own box, its card or the screen less `margin`, or that runs into the TV's foot. */
function spills(margin) {
  const foot = document.querySelector('.foot')?.getBoundingClientRect();
  const shown = [...document.querySelectorAll('h1, h2, p, li, label, button, select, .button')].filter(
    (element) => element.getBoundingClientRect().width > 1,
  );
  return shown
    .filter((element) => {
      const { left, top, right, bottom } = element.getBoundingClientRect();
      const card = element.closest('.card, .panel')?.getBoundingClientRect();
      const isWide = left < (card?.left ?? innerWidth * margin) || right > (card?.right ?? innerWidth * (1 - margin));
      const floor = foot && element.closest('main') ? foot.top : innerHeight * (1 - margin);
      const isTall = margin > 0 && (top < innerHeight * margin || bottom > floor);
      return isWide || isTall || element.scrollWidth > element.clientWidth + 1;
    })
    .map((element) => element.outerHTML);
}

async function expectFit(page, sentence, name, margin = 0) {
  await expect(page.getByText(sentence, { exact: true }).first()).toBeVisible();
  expect.soft(await page.evaluate(spills, margin), name).toEqual([]);
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png`, fullPage: true });
}

for (const locale of ['zh-TW', 'ja', 'ko', 'es', 'fr', 'de']) {
  test(`${locale} fits a phone of 320 px and the TV`, async ({ scanpass, open }) => {
    const text = MESSAGES[locale];
    const [phone, tv] = [await open({ ...PHONE, locale }), await open({ ...TV, locale })];
    const onPhone = async (name, sentence, url = `/${name}`) => {
      await phone.goto(new URL(url, scanpass.url).href);
      await expectFit(phone, sentence, `${locale}-phone-${name}`);
    };
    const onTv = (name, sentence) => expectFit(tv, sentence, `${locale}-tv-${name}`, 0.05);
    const owner = await scanpass.device({ 'user-agent': IPHONE, ...FAR_AWAY }).signUp({ nick: 'Mei' });

    await onPhone('login', text.signIn.title);
    await onPhone('signup', text.signUp.lead);
    await withCookies(phone, owner);
    await onPhone('confirm', text.confirm.title, (await scanpass.device().newCode()).qr_url);
    await onPhone('account', text.devices.title);

    await tv.goto(`${scanpass.url}/tv`);
    await onTv('waiting', text.login.waiting);
    const code = codeIn(await readQrCode(tv));
    await owner.scan(code);
    await onTv('digits', text.login.scannedWithNumber);
    await owner.cancel(code);
    await onTv('cancelled', text.login.cancelled);
    await withCookies(tv, owner);
    await tv.goto(`${scanpass.url}/tv?scene=account`);
    await onTv('scene', text.scene.waiting);
    const [guest, authCode] = [
      scanpass.device({ 'user-agent': IPHONE, ...FAR_AWAY }),
      authCodeIn(await readQrCode(tv)),
    ];
    await guest.redeem(authCode);
    await onTv('requested', text.scene.requested);
    await button(tv, text.scene.approve).click();
    await expect.poll(async () => (await guest.redeem(authCode)).status).toBe(200);
    await onTv('redeemed', text.scene.redeemed);
  });
}

test('in every language /login stays within 15 KB, and holds no other', async ({ scanpass }) => {
  const locales = Object.keys(MESSAGES);
  for (const locale of locales) {
    const visitor = scanpass.device({ 'user-agent': WINDOWS_CHROME, 'accept-language': locale });
    const { body } = await visitor.get('/login');
    const files = (pattern) =>
      Promise.all([...new Set(body.match(pattern))].map(async (url) => (await visitor.get(url)).body));
    const styles = await files(/\/(_next|assets)\/[^"\\]+\.css/g);
    expect(styles).not.toEqual([]);
    expect(
      [body, ...styles].reduce((sum, file) => sum + gzipSync(file).length, 0),
      locale,
    ).toBeLessThan(15_000);
    // The scripts are the same in each.
    const all = [body, ...(locale === 'en' ? await files(/\/_next\/[^"\\]+\.js/g) : [])].join();
    expect(locales.filter((other) => all.includes(MESSAGES[other].login.cancelled))).toEqual([locale]);
  }
});

test('on Chromium 53 the picker works by keys, and the code on the TV stays good @quick', async ({
  scanpass,
  open,
}) => {
  const tv = await asChromium53(await open(TV));
  await tv.goto(`${scanpass.url}/tv`);
  const qrUrl = await readQrCode(tv);
  await choose(tv, 'English');
  await inspect(tv, 'tv-languages');
  expect(await tv.evaluate(spills, 0.05)).toEqual([]);
  await pressKeyCode(tv, BACK_KEYS.webOs);
  await expect(tv.getByRole('dialog')).toBeHidden();

  await choose(tv, 'English');
  await choose(tv, '日本語');
  await expect(heading(tv)).toHaveText(MESSAGES.ja.login.title);
  await expect(tv.getByRole('status')).toContainText(MESSAGES.ja.login.waiting);
  await expect(tv.locator('html')).toHaveAttribute('lang', 'ja');
  await expect(button(tv, '日本語')).toBeFocused();
  expect(await readQrCode(tv)).toBe(qrUrl);
  await (await scanpass.device().signUp({ nick: 'Mei' })).approve(codeIn(qrUrl));
  await expect(heading(tv)).toHaveText('Mei');

  await choose(tv, '日本語');
  await choose(tv, 'Español');
  await expect(button(tv, MESSAGES.es.account.signOut)).toBeVisible();
});

test('under next start, a language from a file is offered, and typed text stays', async ({ launch, open, owned }) => {
  const LANGUAGES_DIR = tempFolder();
  owned({ dispose: () => removeFolder(LANGUAGES_DIR) });
  writeFileSync(join(LANGUAGES_DIR, 'ar.yaml'), 'signIn:\n  title: <b>دخول</b>\nlogin:\n  title: امسح للدخول\n');
  const [server, phone] = [await launch({ LANGUAGES_DIR, command: NEXT_START }), await open(PHONE)];
  await phone.goto(`${server.url}/signin`);
  const picker = phone.getByRole('combobox', { name: 'Language' });
  await expect(picker).toBeEnabled();
  await phone.getByLabel('Username').fill('mei');
  await picker.selectOption({ label: 'العربية' });
  await expect(heading(phone)).toHaveText(/^<.?b>دخول<.?\/b>$/);
  await expect(phone.getByLabel('Username')).toHaveValue('mei');
  await expect(phone.locator('html')).toHaveAttribute('lang', 'ar');
  await inspect(phone, 'ar-signin');
  await phone.goto(`${server.url}/tv`);
  await expect(heading(phone)).toHaveText('امسح للدخول');
});
