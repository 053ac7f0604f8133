import { launchExample } from './support/example';
import { DESKTOP, expect, PHONE, test as base } from './support/fixtures';
import { button, codeIn, confirmButton, heading, readQrCode } from './support/pages';
import { asChromium53, BACK_KEYS, choose, pressKeyCode, TV } from './support/television';

const test = base.extend({ example: async ({ launch }, use) => use(await launchExample(launch)) });

const shoot = (page, name) =>
  process.env.SCREENSHOTS && page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });

test('the shop signs in by the widget and renews, and a logout on either domain ends both', async ({
  example,
  open,
}) => {
  const [owner, page] = [await example.device().signUp({ nick: 'Mei' }), await open()];
  await page.goto(example.shopUrl);
  await expect(page.getByText('takes no payment')).toBeVisible();
  const first = await readQrCode(page);
  await shoot(page, 'shop-home');
  await owner.approve(codeIn(first));
  await expect(page.getByText('Welcome, Mei.')).toBeVisible();
  await page.reload();
  expect((await page.waitForResponse((response) => response.request().method() === 'PUT')).status()).toBe(200);
  await expect(page.getByText('Welcome, Mei.')).toBeVisible();

  await button(page, 'Sign out').click();
  const second = await readQrCode(page, first);
  expect(await owner.devices()).toHaveLength(1);

  await owner.approve(codeIn(second));
  await expect(page.getByText('Welcome, Mei.')).toBeVisible();
  await owner.delete('/api/sessions');
  await readQrCode(page, second);
  await expect(page.getByText('Welcome')).toHaveCount(0);
});

test('its TV page shows checkout over the playing video, and the phone lands on that order', async ({
  example,
  open,
}) => {
  const owner = await example.device().signUp({ nick: 'Mei' });
  const [tv, phone] = [await asChromium53(await open(TV)), await open(PHONE)];
  const panel = tv.frameLocator('iframe');
  await tv.goto(`${example.shopUrl}/tv`);
  await expect(tv.getByText('Sign in to order.')).toBeVisible();
  await choose(tv, 'Buy it now');
  const loginUrl = await readQrCode(tv);
  await shoot(tv, 'shop-tv-login');
  await owner.approve(codeIn(loginUrl));
  await expect(tv.getByText('Signed in as Mei')).toBeVisible();

  await choose(tv, 'Buy it now');
  const abandoned = await readQrCode(tv);
  await tv.keyboard.press('Escape');
  await expect.poll(async () => (await example.device().get(abandoned)).body).toMatch(/<h1[^>]*>The screen cancelled/);

  const ordered = tv.waitForResponse(/\/orders$/);
  await choose(tv, 'Buy it now');
  const { order } = await (await ordered).json();
  await phone.goto(await readQrCode(tv));
  await shoot(tv, 'shop-tv-checkout');
  expect(await tv.locator('iframe').boundingBox()).toEqual({ x: 640, y: 0, width: 640, height: 720 });
  await expect(tv.locator('video')).toHaveJSProperty('paused', false);
  await button(phone, 'Continue as Mei').click();
  await expect(button(panel, 'No')).toBeFocused();
  await tv.keyboard.press('ArrowRight');
  await tv.keyboard.press('Enter');

  await expect(phone).toHaveURL(new RegExp(`^${example.shopUrl}/checkout\\?order=${order}&scanpass_ref=`));
  await expect(heading(phone)).toHaveText(`Order ${order}`);
  await expect(phone.getByText('for Mei')).toBeVisible();
  await expect(panel.getByRole('status')).toContainText('The result will show here');
  await button(phone, 'Pay with a declined card').click();
  await expect(panel.getByRole('status')).toContainText('The card was declined');
  await shoot(tv, 'shop-tv-declined');
  await button(phone, 'Pay').click();
  await expect(panel.getByRole('status')).toContainText('Paid. Thank you!');
  await pressKeyCode(tv, BACK_KEYS.tizen);
  await expect(tv.locator('iframe')).toHaveCount(0);
});

test('with its own app, a customer signs the TV in and pays, and never has a password @quick', async ({
  example,
  open,
}) => {
  const [tv, phone] = [await open(TV), await open(PHONE)];
  const panel = tv.frameLocator('iframe');
  await tv.goto(`${example.shopUrl}/tv`);
  await expect(tv.getByText('Sign in to order.')).toBeVisible();
  await choose(tv, 'Buy it now');
  await expect(panel.getByRole('status')).toContainText('Scan with the Lantern app');
  await phone.goto(await readQrCode(tv));
  await phone.getByRole('link', { name: 'Open in Lantern' }).click();
  await phone.getByLabel('Your name').fill('Mei');
  await button(phone, 'Sign in to the app').click();
  await expect(heading(phone)).toHaveText('Sign in to Lantern Shop?');
  await shoot(phone, 'shop-app');
  await confirmButton(phone).click();
  await expect(tv.getByText('Signed in as Mei')).toBeVisible();

  await choose(tv, 'Buy it now');
  await phone.getByRole('link', { name: 'Scan another code' }).click();
  await phone.getByLabel('Paste').fill(await readQrCode(tv));
  await button(phone, 'Scan').click();
  const redeemed = button(phone, 'Continue').click();
  await button(panel, 'Yes, allow it').click();
  await redeemed;
  await button(phone, 'Pay').click();
  await expect(panel.getByRole('status')).toContainText('Paid. Thank you!');
  await shoot(tv, 'shop-tv-paid');
});

/** Mei's TV, with an order that `phone` has scanned. `scan` does so again, with the QR code that the TV then shows. */
async function atCheckout(example, open, phone) {
  const [owner, tv] = [await example.device().signUp({ nick: 'Mei' }), await open(TV)];
  const panel = tv.frameLocator('iframe');
  await tv.goto(`${example.shopUrl}/tv`);
  await expect(tv.getByText('Sign in to order.')).toBeVisible();
  await choose(tv, 'Buy it now');
  await owner.approve(codeIn(await readQrCode(tv)));
  await expect(tv.getByText('Signed in as Mei')).toBeVisible();
  const ordered = tv.waitForResponse(/\/orders$/);
  await choose(tv, 'Buy it now');
  const { order } = await (await ordered).json();
  const scan = async () => {
    await phone.goto(await readQrCode(tv));
    await phone.getByRole('button', { name: /as Mei$/ }).click();
    await button(panel, 'Yes, allow it').click();
    await phone.waitForURL(/\/checkout\?/);
  };
  await scan();
  return { tv, panel, order, scan };
}

test('an order is paid once, however often its page is posted, opened or scanned', async ({ example, open }) => {
  const phone = await open(PHONE);
  const { tv, panel, order, scan } = await atCheckout(example, open, phone);
  await shoot(phone, 'shop-checkout');
  const post = async () => (await phone.request.post(phone.url(), { form: { card: 'good' } })).text();
  const answers = await Promise.all([post(), post(), post()]);
  expect(answers.filter((text) => text.includes('Paid. Look at the TV.'))).toHaveLength(1);
  await button(phone, 'Pay with a declined card').click();
  await expect(phone.getByRole('status')).toContainText('already paid');
  await expect(panel.getByRole('status')).toContainText(/Paid\. Thank you!|already paid/);

  await pressKeyCode(tv, BACK_KEYS.tizen);
  await expect(tv.locator('iframe')).toHaveCount(0);
  await tv.evaluate(`void widget.showScene('checkout', { params: { order: '${order}' } })`);
  await scan();
  await expect(phone.getByRole('status')).toContainText('already paid');
  await expect(phone.getByRole('button')).toHaveCount(0);
  await expect(panel.getByRole('status')).toContainText('already paid');
  await shoot(phone, 'shop-already-paid');
  await shoot(tv, 'shop-tv-already-paid');
});

test("a phone that is signed in to the shop as someone else sees the TV user's order, and no other", async ({
  example,
  open,
}) => {
  const [bo, phone] = [await example.device().signUp({ nick: 'Bo' }), await open(DESKTOP)];
  await phone.goto(example.shopUrl);
  await bo.approve(codeIn(await readQrCode(phone)));
  await expect(phone.getByText('Welcome, Bo.')).toBeVisible();
  const bos = await (await phone.request.post(`${example.shopUrl}/orders`)).json();
  await phone.setViewportSize(PHONE.viewport);

  const { tv, panel, order, scan } = await atCheckout(example, open, phone);
  await expect(heading(phone)).toHaveText(`Order ${order}`);
  await expect(phone.getByText('for Mei')).toBeVisible();
  await phone.goto(phone.url().replace(order, bos.order));
  await expect(heading(phone)).toHaveText(`Order ${order}`);
  await button(phone, 'Pay').click();
  await expect(panel.getByRole('status')).toContainText('Paid. Thank you!');

  await pressKeyCode(tv, BACK_KEYS.tizen);
  await expect(tv.locator('iframe')).toHaveCount(0);
  await tv.evaluate(`void widget.showScene('checkout', { params: { order: '${bos.order}' } })`);
  await scan();
  await expect(heading(phone)).toHaveText('No such order');
  await expect(panel.getByRole('status')).toContainText('no such order');
  await shoot(phone, 'shop-no-order');
});

test('a phone that the TV has signed out cannot pay', async ({ example, open }) => {
  const phone = await open(PHONE);
  const { panel, scan } = await atCheckout(example, open, phone);
  await button(panel, 'Not you? Sign it out').click();
  await expect(panel.getByRole('status')).toContainText('signed out');
  await button(phone, 'Pay').click();
  await expect(heading(phone)).toHaveText('Scan again');
  await shoot(phone, 'shop-signed-out');

  await button(panel, 'Get a new code').click();
  await scan();
  await button(phone, 'Pay').click();
  await expect(phone.getByRole('status')).toHaveText('Paid. Look at the TV.');
});
