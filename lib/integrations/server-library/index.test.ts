import { Webhook } from 'standardwebhooks';
import { expect, test, vi } from 'vitest';
import { readScene, reportSceneResult, signScannerToken, verifyWebhook } from './index';

const SECRET = `whsec_${btoa('a secret of thirty-two characters')}`;
const BODY = '{"type":"user.created","timestamp":"","data":{"user_id":"1","nick":"梅"}}';

function headersAt(date) {
  const timestamp = String(Math.floor(date / 1000));
  return {
    'Webhook-Id': 'id',
    'webhook-timestamp': timestamp,
    'webhook-signature': new Webhook(SECRET).sign('id', date, BODY),
  };
}

test('a webhook is read from text or bytes, with either kind of headers', () => {
  const headers = headersAt(new Date());
  expect(verifyWebhook(BODY, new Headers(headers), SECRET).data.nick).toBe('梅');
  expect(verifyWebhook(Buffer.from(BODY), headers, SECRET).data.nick).toBe('梅');
});

test('a changed, old, unsigned or parsed webhook is refused with the cause', () => {
  const headers = headersAt(new Date());
  expect(() => verifyWebhook(`${BODY} `, headers, SECRET)).toThrow(/signature/);
  expect(() => verifyWebhook(BODY, headersAt(new Date(Date.now() - 360_000)), SECRET)).toThrow(/too old/);
  expect(() => verifyWebhook(BODY, {}, SECRET)).toThrow(/headers/);
  expect(() => verifyWebhook(JSON.parse(BODY), headers, SECRET)).toThrow(/not parsed/);
});

test('a token is not signed for nobody, or with no secret', async () => {
  const options = { baseUrl: 'https://login.example', issuer: 'app', secret: 'x'.repeat(32) };
  await expect(signScannerToken({}, options)).rejects.toThrow(/needs id/);
  await expect(signScannerToken({ id: '1' }, { ...options, secret: undefined })).rejects.toThrow(/needs secret/);
});

test('a result or a read that is refused throws with the reason', async () => {
  vi.stubGlobal('fetch', async () => Response.json({ code: 'forbidden', detail: 'Another app.' }, { status: 403 }));
  const options = { baseUrl: 'https://login.example', clientId: 'shop', clientSecret: 'secret' };
  await expect(reportSceneResult({ ref: 'a.b', outcome: 'done' }, options)).rejects.toThrow(/403. Another app/);
  await expect(readScene('a.b', options)).rejects.toThrow(/403. Another app/);
});

test("what a visitor puts in place of a reference is never sent with the app's secret", async () => {
  vi.stubGlobal('fetch', async () => Response.json({ user: { id: 'anyone' } }));
  const options = { baseUrl: 'https://login.example', clientId: 'shop', clientSecret: 'secret' };
  for (const ref of [null, undefined, '', '.', '..', '../session', 'a.b?c', 'a.b\0', `a.${'b'.repeat(20_000)}`]) {
    expect(await readScene(ref, options)).toBeUndefined();
  }
  expect(await readScene('a.b', options)).toBeDefined();
});
