import { expect, test } from 'vitest';
import { bearer, outcome } from '@/lib/tooling/testing/device';
import { startWithApps, TV_APP } from '@/lib/tooling/testing/oauth';

// These three are only looked up in the bundled data.
const [BRITAIN, BRITISH_MOBILE, JAPAN] = ['81.2.69.142', '86.128.0.1', '133.11.0.1'];

test('a phone on another network must be allowed on the screen, whatever the caller says', async () => {
  const { device } = await startWithApps();
  const tv = await device(BRITAIN).signUp();
  for (const [address, body, low_risk] of [
    [JAPAN, { scene: 'account' }, false],
    [JAPAN, { confirm: false }, false],
    [BRITISH_MOBILE, {}, true],
    [BRITISH_MOBILE, { confirm: true }, false],
  ]) {
    const [phone, code] = [device(address), await tv.offer(body)];
    expect([outcome(await phone.redeem(code)), outcome(await phone.redeem(code)), await phone.isSignedIn()]).toEqual([
      '202',
      '202',
      false,
    ]);
    expect((await tv.get(`/api/reverse/${code.auth_code}`, bearer(code.secret))).body).toMatchObject({
      state: 'requested',
      low_risk,
    });
    await tv.answer(code, 'approve');
    // The approval is that phone's alone.
    expect(outcome(await device(BRITAIN).redeem(code))).toBe('409 already_scanned');
    expect([outcome(await phone.redeem(code)), await phone.isSignedIn()]).toEqual(['200', true]);
  }
});

test("only a phone on the screen's network, or one that is that user already, goes straight on", async () => {
  const { device } = await startWithApps();
  const tv = await device(BRITAIN).signUp();
  const redeem = async (phone) => outcome(await phone.redeem(await tv.offer()));
  expect(await redeem(device(BRITAIN))).toBe('200');
  expect(await redeem(await device(JAPAN).signInAs(tv))).toBe('200');
  expect(await redeem(await device(JAPAN).signUp())).toBe('202');
});

test("a TV app's token signs no phone in unless the app may, and then the phone that approves it is told", async () => {
  const weather = { client_id: 'weather', device_grant: true };
  const { device, app } = await startWithApps({ config: { apps: [weather, TV_APP] } });
  const phone = await device().signUp();
  for (const [declared, reverse, expected] of [
    [weather, undefined, '403 forbidden'],
    [TV_APP, true, '201'],
  ]) {
    expect((await phone.scan(await app(declared).newDeviceCode())).body.app.reverse).toBe(reverse);
    const { access_token } = await app(declared).logInDevice(phone);
    expect(outcome(await device().post('/api/reverse', {}, bearer(access_token)))).toBe(expected);
  }
});
