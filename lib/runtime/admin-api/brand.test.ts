import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { sendTemplate } from '@/lib/core/mail/template';
import { PICTURE_BODY } from '@/lib/platform/brand/routes';
import { EVERYONE } from '@/lib/platform/settings/group-names';
import { loadSettings } from '@/lib/platform/settings/settings';
import { ROUTES } from '@/lib/runtime/routes/table';
import { bearer, outcome } from '@/lib/tooling/testing/device';
import { startWithMail } from '@/lib/tooling/testing/mail';
import { SHOP, startWithApps } from '@/lib/tooling/testing/oauth';
import { dataUrl, png } from '@/lib/tooling/testing/pictures';
import { removeFolder, tempFolder } from '@/lib/tooling/testing/processes';

const ADMIN_TOKEN = 'an-admin-token-of-more-than-32-characters';
const LOGO = png(100, 100);
const ACME = { name: 'Acme <&> Co', color: '#ffd400', logo: dataUrl(LOGO), terms_url: 'https://acme.example/terms' };
const IN_HTML = 'Acme &#60;&#38;&#62; Co';
const GATED = { ...SHOP, gate: ['https://wiki.example'], allow: [EVERYONE] };
const EMBED = '/embed?client_id=shop&origin=https://shop.example';
const STOPPED = '/gate/stopped?site=https://wiki.example';

test('a brand shows on every plain page in place of Scanpass, until it is deleted', async () => {
  const { device } = await startWithApps({ ADMIN_TOKEN, config: { apps: [GATED] } });
  const operator = device('127.0.0.1', bearer(ADMIN_TOKEN));
  expect((await operator.get('/api/admin/brand')).body).toEqual({});
  expect(await operator.ok('PUT', '/api/admin/brand', ACME)).toEqual({
    ...ACME,
    source: 'console',
    hides_stored: false,
  });

  for (const path of ['/tv', '/tv?return_to=//x', EMBED, '/embed', STOPPED, '/gate/stopped', '/.scanpass/start']) {
    const { body } = await device().get(path);
    expect(body, path).toContain(`· ${IN_HTML}</title>`);
    expect(body, path).not.toMatch(/scanpass/i);
  }
  const { body: tv } = await device().get('/tv');
  const colors = /href="(\/api\/brand\/colors[^"]+)"/.exec(tv)[1].replace('&#38;', '&');
  expect((await device().get(colors)).body).toContain('--brand:#ffd400');
  expect(outcome(await device().get('/api/brand/colors?accent=red&theme=dark'))).toBe('400 invalid_request');

  await operator.ok('DELETE', '/api/admin/brand');
  expect((await device().get('/tv')).body).toContain('· Scanpass</title>');
});

test("an app's brand falls back to the service's, field by field", async () => {
  const { device } = await startWithApps({ config: { brand: ACME, apps: [{ ...GATED, brand: { color: '#0A5' } }] } });
  for (const path of ['/tv?client_id=shop', EMBED, STOPPED]) {
    expect((await device().get(path)).body, path).toMatch(
      /Acme[^]*accent=00aa55[^]*class="logo"[^]*acme.example\/terms/,
    );
  }
  expect((await device().get('/tv')).body).toContain('accent=ffd400');
});

test('mails and passkeys carry the brand', async () => {
  const { services, smtp, device } = await startWithMail({
    PUBLIC_URL: 'http://localhost:3000',
    config: { brand: ACME },
  });
  await sendTemplate(services.settings, { name: 'changed', to: 'mei@example.com', locale: 'en', path: '/account' });
  const mail = await smtp.next();
  expect(mail.from.name).toBe(ACME.name);
  expect(mail.text).toMatch(/at Acme <&> Co \(localhost:3000\)[^]*acme.example\/terms/);
  expect(mail.html).toMatch(/cid:logo[^]*Acme &#60;[^]*background:#ffd400;color:#000000/);
  expect(LOGO.equals(Buffer.from(mail.attachments[0].content))).toBe(true);
  const options = await (await device().signUp()).ok('POST', '/api/passkeys/options');
  expect(options.rp.name).toBe(ACME.name);
});

test('a large body is read only for pictures and lists of what to keep, and only after the guard', async () => {
  const large = Object.values(ROUTES).filter(({ largeBody }) => largeBody);
  expect(large.filter(({ call }) => !/^PUT \/api\/admin\/(brand|scenes|apps)|\/secure$/.test(call))).toEqual([]);

  const { device } = await startWithApps({ ADMIN_TOKEN });
  let pulls = 0;
  const send = async (headers) => {
    const body = new ReadableStream(
      {
        pull(stream) {
          pulls++;
          stream.enqueue(Buffer.alloc(2 ** 18, ' '));
        },
      },
      { highWaterMark: 0 },
    );
    return (await device().fetch('/api/admin/brand', { method: 'PUT', headers, body, duplex: 'half' })).status;
  };
  expect([await send({}), pulls]).toEqual([401, 0]);
  // One part passes the limit, and the stream reads one ahead.
  expect([await send(bearer(ADMIN_TOKEN)), pulls]).toEqual([413, PICTURE_BODY.bytes / 2 ** 18 + 2]);
});

test('in scanpass.yaml a picture may be a file, and each fault names its line', () => {
  const folder = tempFolder();
  onTestFinished(() => removeFolder(folder));
  writeFileSync(join(folder, 'logo.png'), LOGO);
  writeFileSync(join(folder, 'logo.svg'), '<svg/>');
  const load = (lines) => {
    writeFileSync(join(folder, 'scanpass.yaml'), `brand:\n  ${lines.join('\n  ')}\n`);
    return loadSettings({ HOST: '127.0.0.1', PUBLIC_URL: 'http://127.0.0.1:3000' }, folder).config.brand;
  };
  expect(load(['name: Acme', 'logo: logo.png'])).toEqual({ name: 'Acme', logo: ACME.logo });
  for (const [line, fault] of [
    ['logo: gone.png', /line 3: brand.logo names .*gone.png, which is not a file/],
    ['logo: logo.svg', /line 3: brand.logo must be a PNG/],
    ['logo: https://acme.example/logo.png', /line 3: brand.logo must be a file, not a URL/],
    ['color: #0a7d55', /line 3: brand.color must be a colour .*with the quotes/],
    ['terms_url: javascript:alert(1)', /line 3: brand.terms_url must be a URL/],
  ]) {
    expect(() => load(['name: Acme', line])).toThrow(fault);
  }
  expect(() => load(['logo: logo.png'])).toThrow('brand.name is missing');
});
