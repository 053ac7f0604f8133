import { outcome } from '../lib/tooling/testing/device';
import { expect, PHONE, test } from './support/fixtures';
import {
  button,
  codeIn,
  confirmButton,
  expectAccountOf,
  fillSignIn,
  heading,
  readQrCode,
  recordRequests,
  withCookies,
} from './support/pages';

test('Cancel is as large as Confirm; after it, the reopened page and an old tab both say cancelled', async ({
  scanpass,
  open,
}) => {
  const screen = await open();
  const phone = await withCookies(await open(PHONE), await scanpass.device().signUp());
  const oldTab = await phone.context().newPage();
  await screen.goto(`${scanpass.url}/login`);
  const qrUrl = await readQrCode(screen);
  await oldTab.goto(qrUrl);
  await expect(confirmButton(oldTab)).toBeVisible();
  await phone.goto(qrUrl);

  const [cancel, confirm] = [await button(phone, 'Cancel').boundingBox(), await confirmButton(phone).boundingBox()];
  expect({ ...cancel, y: 0 }).toEqual({ ...confirm, y: 0 });
  await expect(button(phone, 'Cancel')).toBeInViewport({ ratio: 1 });
  await button(phone, 'Cancel').click();
  await expect(screen.getByRole('status')).toContainText('cancelled');

  await phone.reload();
  await expect(heading(phone)).toHaveText('Login cancelled');
  await oldTab.bringToFront();
  await expect(heading(oldTab)).toHaveText('Login cancelled');
  await button(screen, 'Get a new code').click();
  await readQrCode(screen, qrUrl);
});

test('the short code leads to the same approval page, however it is typed @quick', async ({ scanpass, open }) => {
  const phone = await withCookies(await open(PHONE), await scanpass.device().signUp());
  const code = await scanpass.device().newCode();
  const fullWidth = [...code.user_code].map((letter) => String.fromCharCode(letter.charCodeAt(0) + 0xfee0)).join('');
  for (const typed of [` ${code.user_code.toLowerCase().replace('-', ' ')} `, fullWidth]) {
    await phone.goto(`${scanpass.url}/link`);
    await phone.getByLabel('Short code').fill(typed);
    await button(phone, 'Continue').click();
    await expect(phone).toHaveURL(code.qr_url);
    await expect(confirmButton(phone)).toBeVisible();
  }
});

test('a login can be approved by keyboard alone', async ({ scanpass, open }) => {
  const screen = scanpass.device();
  const code = await screen.newCode();
  const phone = await withCookies(await open(), await scanpass.device().signUp());
  await phone.goto(`${scanpass.url}/link`);
  await expect(button(phone, 'Continue')).toBeEnabled();
  await phone.keyboard.type(`${code.user_code}\n`);
  await expect(phone.getByRole('heading', { name: 'Log in on the other screen?' })).toBeFocused();
  await phone.keyboard.press('Tab');
  await expect(button(phone, 'Confirm for 60 min only')).toBeFocused();
  await phone.keyboard.press('Enter');
  await expect(phone.getByRole('heading', { name: 'Waiting for the screen' })).toBeFocused();
  expect(outcome(await screen.claim(code))).toBe('200');
});

test('a device that was signed in by a code gets a full session, then approves', async ({ scanpass, open }) => {
  const owner = await scanpass.device().signUp();
  const tablet = await withCookies(await open(PHONE), await scanpass.device().logInBy(owner));
  const code = await scanpass.device().newCode();
  await tablet.goto(code.qr_url);
  await expect(tablet.getByText('This device was signed in by QR code')).toBeVisible();
  await fillSignIn(tablet, owner.username);
  await confirmButton(tablet).click();
  await expect(heading(tablet)).toHaveText('Waiting for the screen');
  expect((await owner.devices()).map(({ via }) => via)).toEqual(['password', 'password']);
});

test('the approval page gives way to "expired" when the time is up, and its path is in no referrer', async ({
  launch,
  open,
}) => {
  const server = await launch({ CODE_TTL_SECONDS: '5' });
  const phone = await withCookies(await open(PHONE), await server.device().signUp());
  const requests = recordRequests(phone, /./);
  await phone.goto((await server.device().newCode()).qr_url);
  await expect(confirmButton(phone)).toBeVisible();
  await expect(heading(phone)).toHaveText('This code has expired');
  for (const request of requests) expect(['', `${server.url}/`]).toContain((await request.allHeaders()).referer ?? '');
});

for (const nick of ['<img src=x onerror=alert(1)>', '梅长苏', '👩‍👩‍👧 {time} & co']) {
  test(`the nick ${nick} is shown as typed on both devices`, async ({ scanpass, open }) => {
    const owner = await scanpass.device().signUp({ nick });
    const [screen, phone] = [await open(), await withCookies(await open(PHONE), owner)];
    await screen.goto(`${scanpass.url}/login`);
    const qrUrl = await readQrCode(screen);
    await phone.goto(qrUrl);
    await expect(phone.getByText(nick, { exact: true })).toBeVisible();
    await expect(screen.getByText(nick, { exact: true })).toBeVisible();
    await owner.confirm(codeIn(qrUrl));
    await expectAccountOf(screen, nick);
  });
}
