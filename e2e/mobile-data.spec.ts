// A scene that does not ask for `confirm`, scanned from the TV's own network and from others.

import { test } from './support/apps';
import { DESKTOP, expect, PHONE } from './support/fixtures';
import { button, expectAccountOf, heading, inspect, readQrCode, withCookies } from './support/pages';
import { htmlAnswer } from './support/sites';
import { TV } from './support/television';

// Only named in a header, and looked up in the bundled data.
const [HOME, MOBILE, JAPAN] = ['81.2.69.142', '86.128.0.1', '133.11.0.1'].map((address) => ({
  'x-forwarded-for': address,
}));

/** Each opens the scene on a screen, and gives the part of the page that has its buttons. */
const SCREENS = {
  async '/tv'({ apps, owner, page }) {
    await withCookies(page, owner);
    await page.goto(`${apps.url}/tv?scene=account`);
    return page;
  },
  async 'the widget'({ apps, owner, page, site }) {
    const { access_token } = await apps.logIn(owner);
    const script = `Scanpass.init({ clientId: 'shop', sessionUrl: '/session' }).showScene('account')`;
    site.answer = ({ url }) =>
      url.endsWith('/session')
        ? Response.json({ next_refresh_time: 600, access_token })
        : htmlAnswer(`<script src="${apps.url}/widget.js"></script><body><script>${script}</script>`);
    await page.goto(site.url);
    return page.frameLocator('iframe[title=Scanpass]');
  },
  async '<Scene>'({ apps, owner, page }) {
    await withCookies(page, owner);
    await page.goto(`${apps.url}/account`);
    await button(page, 'Manage your account on your phone').click();
    await page.getByAltText('QR code').scrollIntoViewIfNeeded();
    return page;
  },
};

for (const [name, show] of Object.entries(SCREENS)) {
  test(`${name}: a phone on the Wi-Fi needs no press, one on mobile data one OK, and OK refuses one abroad`, async ({
    apps,
    site,
    open,
  }) => {
    const owner = await apps.device(HOME).signUp({ nick: 'Mei' });
    const scan = async (extraHTTPHeaders) => {
      const page = await open({ ...(name === '/tv' ? TV : DESKTOP), extraHTTPHeaders: HOME });
      const screen = await show({ apps, owner, page, site });
      const phone = await open({ ...PHONE, extraHTTPHeaders });
      await phone.goto(await readQrCode(page));
      await button(phone, 'Continue as Mei').click();
      return { page, screen, phone };
    };
    await expectAccountOf((await scan(HOME)).phone, 'Mei');

    const mobile = await scan(MOBILE);
    await expect(heading(mobile.phone)).toHaveText('Now allow it on the screen');
    await expect(button(mobile.screen, 'Yes, allow it')).toBeFocused();
    if (name === '/tv') await inspect(mobile.page, 'tv-mobile-data');
    await mobile.page.keyboard.press('Enter');
    await expectAccountOf(mobile.phone, 'Mei');

    const abroad = await scan(JAPAN);
    await expect(button(abroad.screen, 'No')).toBeFocused();
    await abroad.page.keyboard.press('Enter');
    await expect(heading(abroad.phone)).toHaveText('The screen cancelled this code');
    expect((await owner.devices()).filter(({ via }) => via === 'reverse')).toHaveLength(2);
  });
}
