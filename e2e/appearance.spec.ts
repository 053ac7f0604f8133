// Walks through every state of the pages, in both languages and themes.

import { MESSAGES } from '../lib/shared/i18n/messages';
import { IPHONE, WINDOWS_CHROME } from '../lib/tooling/testing/device';
import { DESKTOP, expect, PHONE, test } from './support/fixtures';
import { button, codeIn, heading, inspect, readQrCode, withCookies } from './support/pages';

const FAR_AWAY = { 'x-forwarded-for': '203.0.113.5' };

for (const [locale, colorScheme] of [
  ['en', 'light'],
  ['zh-CN', 'dark'],
  ['en', 'dark'],
  ['zh-CN', 'light'],
]) {
  const text = MESSAGES[locale];
  const look = (page, name) => inspect(page, `${locale}-${colorScheme}-${name}`);

  test.describe(`${locale}, ${colorScheme}`, () => {
    test('the screen', async ({ scanpass, open }) => {
      const screen = await open({ ...DESKTOP, locale, colorScheme });
      const [near, far] = [
        await scanpass.device().signUp({ nick: 'Mei' }),
        await scanpass.device(FAR_AWAY).signUp({ nick: '梅' }),
      ];
      const shows = async (state) => {
        await expect(screen.getByRole('status')).toContainText(text.login[state]);
        await look(screen, `screen-${state}`);
      };

      await screen.goto(`${scanpass.url}/login`);
      let code = codeIn(await readQrCode(screen));
      await shows('waiting');
      await far.scan(code);
      await shows('scannedWithNumber');
      await far.cancel(code);
      await shows('cancelled');
      await button(screen, text.login.newCode).click();
      code = codeIn(await readQrCode(screen));
      await screen.context().setOffline(true);
      await shows('offline');
      await screen.context().setOffline(false);
      await near.scan(code);
      await shows('scanned');
      // An answer with no content leaves the browser on the page that it was about to leave.
      await screen.route('**/account', (route) => route.fulfill({ status: 204 }), { times: 1 });
      await near.confirm(code);
      await shows('done');
      await screen.goto(`${scanpass.url}/account`);
      await expect(screen.getByText(text.devices.current, { exact: true })).toBeVisible();
      await look(screen, 'screen-account');
    });

    test('the phone', async ({ scanpass, open }) => {
      const phone = await open({ ...PHONE, locale, colorScheme });
      const shows = async (name, title, url) => {
        if (url) await phone.goto(new URL(url, scanpass.url).href);
        await expect(heading(phone)).toHaveText(title);
        await look(phone, `phone-${name}`);
      };
      const screen = (headers) => scanpass.device({ 'user-agent': WINDOWS_CHROME, ...headers });
      const [near, far, taken, declined] = await Promise.all(
        [{}, FAR_AWAY, {}, {}].map((headers) => screen(headers).newCode()),
      );

      await shows('login', text.signIn.title, '/login');
      await shows('signin', text.signIn.title, near.qr_url);
      await shows('signup', text.signUp.title, '/signup');
      await phone.getByLabel(text.signIn.username).fill('someone');
      await phone.getByLabel(text.signIn.password).fill('short');
      await button(phone, text.signUp.submit).click();
      await expect(phone.getByText(text.errors.password)).toBeVisible();
      await look(phone, 'phone-signup-refused');
      await shows('not-found', text.common.notFoundTitle, '/nowhere');
      await shows('expired', text.confirm.expiredTitle, '/confirm/unknown');

      const owner = await scanpass.device({ 'user-agent': IPHONE }).signUp({ nick: 'Mei' });
      await withCookies(phone, owner);
      await shows('link', text.link.title, '/link');
      await shows('approval', text.confirm.title, near.qr_url);
      await button(phone, text.confirm.confirmStay).click();
      await shows('confirmed', text.confirm.confirmedTitle);
      await screen().claim(near);
      await shows('signed-in', text.confirm.signedInTitle, near.qr_url);
      await button(phone, text.confirm.undo).click();
      await shows('undone', text.confirm.undoneTitle);
      const left = await screen().newCode();
      await screen().leave(left);
      await shows('screen-left', text.confirm.screenLeftTitle, left.qr_url);

      await shows('approval-digits', text.confirm.title, far.qr_url);
      await phone.getByLabel(text.confirm.number).fill((await screen().status(far)).body.number === '11' ? '22' : '11');
      await button(phone, text.confirm.confirmStay).click();
      await shows('wrong-digits', text.confirm.wrongNumberTitle);

      await (await scanpass.device().signUp()).scan(taken);
      await shows('taken', text.confirm.takenTitle, taken.qr_url);
      await owner.scan(declined);
      await owner.cancel(declined);
      await shows('cancelled', text.confirm.cancelledTitle, declined.qr_url);

      await phone.goto(`${scanpass.url}/account`);
      await button(phone, text.activity.title).click();
      await expect(phone.getByText(text.activity.wrong_number)).toBeVisible();
      await shows('account', 'Mei');
    });
  });
}
