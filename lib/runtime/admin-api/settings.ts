import { z } from 'zod';
import { type Actor, audit } from '@/lib/core/audit/audit';
import { emailAddress } from '@/lib/core/mail/addresses/emails';
import { whyMailFailed } from '@/lib/core/mail/failure';
import { sendMail } from '@/lib/core/mail/smtp';
import { within } from '@/lib/platform/base/time';
import { hashToken } from '@/lib/platform/base/tokens';
import { brandOf } from '@/lib/platform/brand/brand';
import { isDeclared } from '@/lib/platform/console-settings/merge';
import { store, unstore } from '@/lib/platform/console-settings/stored-settings';
import type { Call } from '@/lib/platform/http/context';
import { requireCurrent, withEtag } from '@/lib/platform/http/etags';
import { rateLimitKeyOf } from '@/lib/platform/http/ip-address';
import { type HttpResponse, json } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { bySetting, SERVICE_SETTINGS, type ServiceSetting } from '@/lib/platform/settings/service-settings';
import type { Settings } from '@/lib/platform/settings/settings';
import { withEncodedCredentials } from '@/lib/platform/settings/url-credentials';
import { type TestResult, testResult } from '@/lib/shared/admin-api-types';
import { Problem } from '@/lib/shared/problem';
import { changeStored, freshSettings } from './console-settings';
import { ADMIN } from './guard';

// Under the minute after which proxies give up.
const TEST_LIMIT_MS = 40_000;

const DEFAULTED = SERVICE_SETTINGS.filter((setting) => setting.default !== undefined);

const changes = z.strictObject(bySetting('name', ({ schema }) => schema.nullish()));

const settingsView = z.object({
  ...bySetting('name', (setting) => (DEFAULTED.includes(setting) ? setting.schema : setting.schema.nullable())),
  ...Object.fromEntries(DEFAULTED.map(({ name }) => [`${name}_is_default`, z.boolean()])),
  has_smtp_password: z.boolean(),
  from_environment: z.array(z.string()),
});

function shown(settings: Settings, { variable, secret }: ServiceSetting): unknown {
  const value = settings[variable] ?? null;
  return secret && typeof value === 'string' ? secret.shown(value) : value;
}

const versionOf = (stampOf: (name: string) => string | undefined): string =>
  hashToken(SERVICE_SETTINGS.map(({ name }) => stampOf(name)).join());

async function showSettings(call: Call): Promise<HttpResponse> {
  const settings = await freshSettings(call);
  const { SMTP_URL, unset, storedStamps } = settings;
  const view = {
    ...bySetting('name', (setting) => shown(settings, setting)),
    ...Object.fromEntries(DEFAULTED.map(({ name, variable }) => [`${name}_is_default`, unset.includes(variable)])),
    has_smtp_password: SMTP_URL !== undefined && new URL(withEncodedCredentials(SMTP_URL)).password !== '',
    from_environment: SERVICE_SETTINGS.map(({ name }) => name).filter((name) => isDeclared(settings, 'settings', name)),
  };
  return withEtag(
    json(view),
    versionOf((name) => storedStamps.get(`settings/${name}`)),
  );
}

async function changeSettings(call: Call<Actor, z.output<typeof changes>>): Promise<HttpResponse> {
  const { body } = call;
  const settings = await freshSettings(call);
  const given = SERVICE_SETTINGS.filter(({ name }) => body[name] !== undefined);
  const fixed = given.find(({ name }) => isDeclared(settings, 'settings', name));
  if (fixed) {
    const detail = `The environment sets ${fixed.variable}, so it is changed there.`;
    throw new Problem('declared_in_file', detail, { field: fixed.name });
  }
  // What GET gave, sent back, must not take the secret away.
  const kept = given.filter((setting) => setting.secret && body[setting.name] === shown(settings, setting));

  await changeStored(call, 'settings', async (transaction, rows) => {
    requireCurrent(
      call.headers,
      versionOf((name) => rows.find((row) => row.name === name)?.stamp),
    );
    for (const setting of given) {
      const { name } = setting;
      if (body[name] === null) await unstore(transaction, 'settings', name);
      else if (!kept.includes(setting)) {
        await store(transaction, 'settings', { name, value: { [name]: body[name] } }, settings.SECRET);
      }
    }
    const detail = bySetting('name', ({ name, secret }) =>
      secret && typeof body[name] === 'string' ? secret.audited(body[name]) : body[name],
    );
    await audit(transaction, call.caller, 'settings.changed', undefined, detail);
  });
  return showSettings(call);
}

async function testMail(call: Call<Actor, { to: string }>): Promise<HttpResponse> {
  const { db, limits } = call.services;
  const settings = await freshSettings(call);
  await limits.charge('mailsByAddress', rateLimitKeyOf(call.address));
  const mail = {
    subject: `A test from ${brandOf(settings).name}`,
    text: `Mail works. An admin sent this test from\n${settings.PUBLIC_URL}/admin\n`,
  };
  const result: TestResult = await within(
    TEST_LIMIT_MS,
    'The mail server',
    sendMail(settings, call.body.to, mail),
  ).then(
    () => ({ delivered: true, detail: 'The mail server accepted it.' }),
    (error: unknown) => ({ delivered: false, detail: whyMailFailed(error) }),
  );
  await audit(db, call.caller, 'mail.tested', undefined, { to: call.body.to, ...result });
  return json(result);
}

export const SETTINGS_ROUTES = {
  showSettings: route({
    call: 'GET /api/admin/settings',
    summary: 'Who may sign up, and the mail server',
    action: 'administer',
    guard: ADMIN,
    handle: showSettings,
    responses: { 200: settingsView },
  }),
  changeSettings: route({
    call: 'PATCH /api/admin/settings',
    summary: 'Change them. null goes back to the default',
    action: 'administer',
    guard: ADMIN,
    body: changes,
    handle: changeSettings,
    responses: { 200: settingsView },
  }),
  testMail: route({
    call: 'POST /api/admin/mail/test',
    summary: 'Send a test mail now',
    action: 'administer',
    guard: ADMIN,
    body: z.object({ to: emailAddress }),
    handle: testMail,
    responses: { 200: testResult },
  }),
} satisfies RouteTable;
