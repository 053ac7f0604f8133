import { gzipSync } from 'node:zlib';
import { becomeSafari12, test } from './support/engines/fixtures';
import { expect, PHONE } from './support/fixtures';
import { button, expectAccountOf, inspect, recordRequests } from './support/pages';

const LIST = '/assets/common-passwords.json';
const WARNING = 'This is a very common password, so it is easy to guess.';

test('a very common password gets a warning that moves nothing, sends nothing and refuses nothing', async ({
  scanpass,
  open,
}) => {
  const page = await open(PHONE);
  const requests = recordRequests(page, /^(?!GET \/(signup$|_next\/|assets\/pages\.css|icon|favicon))/);
  const [password, warning] = [page.getByLabel('Password'), page.locator('[aria-live=polite]', { hasText: WARNING })];
  const submit = button(page, 'Create account');
  await page.goto(`${scanpass.url}/signup`);
  await expect(submit).toBeEnabled();
  await page.getByLabel('Username').fill('careless');
  await expect(password).toHaveAccessibleDescription('At least 8 characters.');
  expect(requests).toEqual([]);

  const offsetOfButton = () => submit.evaluate((element) => element.offsetTop);
  const before = await offsetOfButton();
  await password.fill('Password1');
  await expect(warning).toBeVisible();
  expect(await offsetOfButton()).toBe(before);
  await inspect(page, 'common-password');
  await password.fill('Password1 and a lantern');
  await expect(warning).toBeHidden();
  await inspect(page, 'uncommon-password');
  expect(requests.map((request) => request.url())).toEqual([scanpass.url + LIST]);

  const list = await (await requests[0].response()).text();
  expect(gzipSync(list).length).toBeLessThan(15 * 1024);
  expect(list).toContain('must retain this notice');

  await password.fill('iloveyou');
  await expect(password).toHaveAccessibleDescription(WARNING);
  await submit.tap();
  await expectAccountOf(page, 'careless');

  // Without the list, the form still works.
  const other = await open(PHONE);
  await other.route(`**${LIST}`, (route) => route.abort());
  await other.goto(`${scanpass.url}/signup`);
  await expect(button(other, 'Create account')).toBeEnabled();
  await other.getByLabel('Username').fill('unwarned');
  await other.getByLabel('Password').fill('iloveyou');
  await button(other, 'Create account').tap();
  await expectAccountOf(other, 'unwarned');
});

test('Chromium 64 warns of a very common password too', async ({ scanpass, chromium }) => {
  const phone = await chromium(64, { ...PHONE, prepare: becomeSafari12 });
  await phone.goto(`${scanpass.url}/signup`);
  await phone.fill('Password', 'iloveyou');
  await phone.inspect('64-common-password', WARNING);
  await phone.evaluate(() => document.querySelector('form').reset());
  await phone.shows('At least 8 characters.');
});
