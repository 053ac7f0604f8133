import { expect, test } from 'vitest';
import { bearer, outcome } from '@/lib/tooling/testing/device';
import { skipSeconds, startInProcess } from '@/lib/tooling/testing/in-process';
import { dataUrl, png } from '@/lib/tooling/testing/pictures';

const ADMIN_TOKEN = 'an-admin-token-of-more-than-32-characters';
const OFFER = { title: { en: 'Free month', 'zh-CN': '免费一个月' }, callback: 'https://shop.example/offer' };

async function start(config) {
  const started = await startInProcess({ ADMIN_TOKEN, config });
  const operator = started.device('127.0.0.1', bearer(ADMIN_TOKEN));
  return { ...started, operator, put: (name, body) => operator.call('PUT', `/api/admin/scenes/${name}`, body) };
}

test('a saved scene makes codes at once, with its picture, until it is deleted', async () => {
  const { operator, put, device } = await start();
  const [picture, tv] = [png(120, 120), await device().signUp()];
  expect((await put('offer', { ...OFFER, picture: dataUrl(picture, 'image/jpeg') })).body).toMatchObject({
    picture: dataUrl(picture),
    status: 'open',
    source: 'console',
    link: 'http://127.0.0.1:3000/scene/offer',
  });
  const { scene } = await tv.ok('POST', '/api/reverse', { scene: 'offer' }, { 'accept-language': 'zh-TW' });
  expect(scene.title).toBe('免费一个月');
  const served = await device().fetch(scene.picture_url);
  expect(Object.fromEntries(served.headers)).toMatchObject({
    'content-type': 'image/png',
    'cache-control': 'public, max-age=31536000, immutable',
    'x-content-type-options': 'nosniff',
  });
  expect(picture.equals(Buffer.from(await served.arrayBuffer()))).toBe(true);

  expect(outcome(await operator.delete('/api/admin/scenes/offer'))).toBe('204');
  expect(outcome(await tv.post('/api/reverse', { scene: 'offer' }))).toBe('400 invalid_request');
  expect(outcome(await device().get(scene.picture_url))).toBe('404 not_found');
});

test('a scene of the file is listed, and cannot be changed', async () => {
  const { operator, put } = await start({ scenes: { offer: OFFER } });
  expect((await operator.get('/api/admin/scenes')).body.scenes).toMatchObject([
    { name: 'offer', ...OFFER, source: 'file' },
  ]);
  expect(outcome(await put('offer', OFFER))).toBe('409 declared_in_file');
  expect(outcome(await operator.delete('/api/admin/scenes/offer'))).toBe('409 declared_in_file');
});

test('outside its start and end, a scene makes no codes and is not in the menu', async () => {
  const { put, device } = await start();
  const tv = await device().signUp();
  const inMinutes = (minutes) => new Date(Date.now() + minutes * 60_000).toISOString();
  await put('offer', { ...OFFER, start: inMinutes(1), end: inMinutes(2) });
  const seen = [];
  for (let step = 0; step < 3; step++, skipSeconds(61)) {
    const answer = await tv.post('/api/reverse', { scene: 'offer' });
    seen.push([outcome(answer), answer.body.state, (await tv.get('/tv')).body.includes('data-action="scene:offer"')]);
  }
  expect(seen).toEqual([
    ['403 forbidden', 'upcoming', false],
    ['201', 'waiting', true],
    ['403 forbidden', 'over', false],
  ]);
});

test.for(['2030-12-24 18:00+08:00', '2030-12-24T18:00+0800', '2030-12-24 18:00 +08:00'])(
  '%s is a time',
  async (end) => {
    const { put } = await start();
    expect((await put('offer', { ...OFFER, end })).body.end).toBe('2030-12-24T18:00+08:00');
  },
);

test('a bad scene is refused with its field and the cause', async () => {
  const { put } = await start();
  for (const [change, cause] of [
    [{ start: '2030-01-01T10:00' }, /^start must be a time with its zone/],
    [{ start: '2030-01-01T10:00+08:00', end: '2030-01-01T02:00:00Z' }, /^end must be later than start/],
    [{ callback: 'javascript:alert(1)' }, /^callback must be/],
    [{ picture: 'logo.png' }, /^picture must be a base64 data URL/],
    [{ picture: dataUrl('<svg xmlns="http://www.w3.org/2000/svg"/>') }, /^picture must be a PNG/],
    [{ picture: dataUrl(png(2049, 1)) }, /^picture has 2049 by 1 pixels/],
    [{ picture: dataUrl(png(320, 320)) }, /^picture has \d+ KiB, and may have 256 KiB/],
  ]) {
    expect((await put('offer', { ...OFFER, ...change })).body.detail).toMatch(cause);
  }
  expect((await put('an offer', OFFER)).body.field).toBe('name');
});
