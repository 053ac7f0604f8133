import { expect, test } from 'vitest';
import { createRecovery } from '@/lib/core/recovery/links';
import { keptItems } from '@/lib/shared/access-items';
import { outcome, PASSWORD } from '@/lib/tooling/testing/device';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { setUp } from '@/lib/tooling/testing/with-provider';

const EMAIL = 'intruder@example.com';

/** An account with a password, to which someone has linked a provider that gave it an email. */
async function setUpLinked() {
  const kit = await setUp({ settings: { SMTP_URL: 'smtp://127.0.0.1:1', LOG_LEVEL: 'silent' } });
  kit.reissue({ email: EMAIL, email_verified: true });
  const owner = await kit.device().signUp();
  const { url } = await owner.ok('POST', '/api/account/providers/staff');
  await kit.locationOf(owner, await kit.approve(new URL(url)));
  const emailNow = async () => (await owner.ok('GET', '/api/account')).email;
  expect(await emailNow()).toBe(EMAIL);
  return { ...kit, owner, emailNow };
}

test('an email goes with the provider that gave it, and recovers the account no more', async () => {
  const { owner, emailNow, device, services } = await setUpLinked();
  const token = (await createRecovery(services.db, owner.user.id, EMAIL)).split('/').pop();
  await owner.ok('DELETE', '/api/account/providers/staff');
  expect(await emailNow()).toBeNull();
  expect(outcome(await device().post('/api/recovery/redeem', { token, password: PASSWORD }))).toBe('410 expired');
});

test('in securing an account its tick follows the provider, but the owner may keep it', async () => {
  const { owner, emailNow } = await setUpLinked();
  const { items } = await owner.ok('GET', '/api/account/access');
  const [provider, email] = ['provider', 'email'].map((kind) => items.find((item) => item.kind === kind));
  expect(keptItems(items, { [provider.id]: false })).not.toContain(email);
  const keep = keptItems(items, { [provider.id]: false, [email.id]: true }).map(({ id }) => id);
  await owner.ok('POST', '/api/account/secure', { keep });
  expect(await emailNow()).toBe(EMAIL);
});

test('an account that has only a provider is deleted only after re-authentication there', async () => {
  const { device, signIn, begin, approve, locationOf } = await setUp();
  const browser = device();
  await signIn('/link', browser);
  skipSeconds(24 * 3600);
  expect(outcome(await browser.delete('/api/account'))).toBe('403 check_required');
  await locationOf(browser, await approve(await begin(browser, '/account', { check: 1 })));
  expect(outcome(await browser.delete('/api/account'))).toBe('204');
});
