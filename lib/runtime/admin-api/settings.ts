import { z } from 'zod';
import { emailAddress } from '@/lib/core/access/emails';
import { type Actor, audit } from '@/lib/core/audit/audit';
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
import {
  SERVICE_SETTINGS,
  type ServiceSetting,
  serviceSettingFields,
  SMTP_OPTIONS,
} from '@/lib/platform/settings/service-settings';
import { withEncodedCredentials } from '@/lib/platform/settings/url-credentials';
import { type ServiceSettings, type TestResult, testResult } from '@/lib/shared/admin-api-types';
import { Problem } from '@/lib/shared/problem';
import { changeStored, freshSettings } from './console-settings';
import { ADMIN } from './guard';

const NAMES = Object.keys(SERVICE_SETTINGS) as ServiceSetting[];
// Under the minute after which proxies give up.
const TEST_LIMIT_MS = 40_000;

const { signup, smtp_url, mail_from } = serviceSettingFields;
const changes = z.strictObject({
  signup: signup.nullish(),
  smtp_url: smtp_url.nullish(),
  mail_from: mail_from.nullish(),
});

const settingsView = z.object({
  signup,
  signup_is_default: z.boolean(),
  smtp_url: z.string().nullable(),
  has_smtp_password: z.boolean(),
  mail_from: z.string().nullable(),
  from_environment: z.array(z.string()),
}) satisfies z.ZodType<ServiceSettings>;

function withoutPassword(smtpUrl: string): string {
  const url = new URL(withEncodedCredentials(smtpUrl));
  url.password = '';
  for (const name of [...url.searchParams.keys()]) if (!SMTP_OPTIONS.includes(name)) url.searchParams.delete(name);
  return url.href;
}

const versionOf = (stampOf: (name: string) => string | undefined): string => hashToken(NAMES.map(stampOf).join());

async function showSettings(call: Call): Promise<HttpResponse> {
  const settings = await freshSettings(call);
  const { SIGNUP, SMTP_URL, MAIL_FROM = null, storedStamps } = settings;
  const view: ServiceSettings = {
    signup: SIGNUP,
    signup_is_default: settings.signUpIsDefault,
    smtp_url: SMTP_URL === undefined ? null : withoutPassword(SMTP_URL),
    has_smtp_password: SMTP_URL !== undefined && new URL(withEncodedCredentials(SMTP_URL)).password !== '',
    mail_from: MAIL_FROM,
    from_environment: NAMES.filter((name) => isDeclared(settings, 'settings', name)),
  };
  return withEtag(
    json(view),
    versionOf((name) => storedStamps.get(`settings/${name}`)),
  );
}

async function changeSettings(call: Call<Actor, z.output<typeof changes>>): Promise<HttpResponse> {
  const { body } = call;
  const settings = await freshSettings(call);
  const given = NAMES.filter((name) => body[name] !== undefined);
  const field = given.find((name) => isDeclared(settings, 'settings', name));
  if (field) {
    throw new Problem('declared_in_file', `The environment sets ${SERVICE_SETTINGS[field]}, so it is changed there.`, {
      field,
    });
  }
  // What GET gave, sent back, must not take the password away.
  const keepsServer = settings.SMTP_URL !== undefined && body.smtp_url === withoutPassword(settings.SMTP_URL);

  await changeStored(call, 'settings', async (transaction, rows) => {
    requireCurrent(
      call.headers,
      versionOf((name) => rows.find((row) => row.name === name)?.stamp),
    );
    for (const name of given.filter((one) => one !== 'smtp_url' || !keepsServer)) {
      if (body[name] === null) await unstore(transaction, 'settings', name);
      else await store(transaction, 'settings', { name, value: { [name]: body[name] } }, settings.SECRET);
    }
    const detail = { ...body, smtp_url: body.smtp_url && new URL(body.smtp_url).host };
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
