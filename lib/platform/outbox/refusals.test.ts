import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { recordEvent } from '@/lib/core/events/record';
import { runChecks } from '@/lib/runtime/doctor/run-checks';
import { sendersFor } from '@/lib/runtime/jobs/outbox-jobs';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { startWithMail } from '@/lib/tooling/testing/mail';
import { SHOP } from '@/lib/tooling/testing/oauth';
import { startForOperators } from '@/lib/tooling/testing/operator';
import { startReceiver } from '@/lib/tooling/testing/receiver';
import { RELAY_REFUSALS } from '@/lib/tooling/testing/smtp';
import { forThisTest } from '@/lib/tooling/testing/stores';
import { deliverDue } from './dispatch';
import { REFUSALS } from './refusals';

const rowsOf = ({ db }) => db.selectFrom('outbox').selectAll().execute();
const fateOf = (row) => (row.given_up_at ? 'given up' : row.refusal);

/** Sends all that is due in each of so many seconds. */
async function pass(services, seconds) {
  for (let second = 0; second < seconds; second++) {
    skipSeconds(1);
    await deliverDue(services, sendersFor(services.settings));
  }
}

const firstFailure = (services) =>
  vi.waitUntil(async () => {
    await deliverDue(services, sendersFor(services.settings));
    return (await rowsOf(services)).find(({ failure }) => failure);
  }, 20_000);

function loggedBy({ log }) {
  const lines = [];
  for (const level of ['warn', 'error'])
    vi.spyOn(log, level).mockImplementation((facts) => lines.push({ level, ...facts }));
  return () => lines.filter(({ receiver }) => receiver);
}

test('the docs print the table', () => {
  const page = readFileSync(new URL('../../../docs/webhooks.md', import.meta.url), 'utf8');
  const names = { webhook: 'Webhook', logout: 'Logout', mail: 'Mail' };
  const classes = {
    undeliverable: 'This message, for good',
    invalid: 'This message, most likely',
    message: 'This message, for now',
    load: "The receiver's load",
    settings: 'Your settings',
  };
  const printed = [...page.matchAll(/^\| ((?:Webhook|Logout|Mail)\b.*?) +\| (.*?) +\| (.*?) +\|$/gm)].map((row) =>
    row.slice(1),
  );
  expect(printed).toEqual(
    REFUSALS.map(([channels, answer, about]) => [
      channels.map((one, index) => (index ? one : names[one])).join(', '),
      answer,
      classes[about],
    ]),
  );
});

describeEachDatabase('a receiver that asks for a pause', (fresh) => {
  async function overloaded(headers) {
    const receiver = forThisTest(await startReceiver());
    const started = await startForOperators({
      ...(await fresh()),
      LOG_LEVEL: 'silent',
      config: { webhooks: [receiver.webhook] },
    });
    receiver.answer = () => new Response(null, { status: 429, headers });
    await recordEvent(started.services, 'user_updated', { userId: 'first', fields: ['nick'] });
    const row = await firstFailure(started.services);
    for (let count = 0; count < 40; count++)
      await recordEvent(started.services, 'user_updated', { userId: `user-${count}`, fields: ['nick'] });
    receiver.answer = () => new Response(null, { status: 204 });
    return { ...started, receiver, row };
  }

  test.for([
    ['in seconds', { 'retry-after': '60' }, 60],
    ['by its own clock', { date: 'Mon, 01 Jan 2001 00:00:00 GMT', 'retry-after': 'Mon, 01 Jan 2001 00:00:30 GMT' }, 30],
    ['by 429 alone', {}, 10],
  ])('%s is left alone by every node, and then gets everything', async ([, headers, seconds]) => {
    const { services, receiver, row } = await overloaded(headers);
    expect((row.due_at - row.created_at) / 1000).toBeCloseTo(seconds, -1);
    vi.setSystemTime(row.due_at - 5000);
    await pass({ ...services }, 4);
    expect(receiver.requests).toHaveLength(1);
    await vi.waitFor(() => pass(services, 1).then(() => expect(receiver.events).toHaveLength(41)), 20_000);
  });

  test('is paused no longer for an old message', async () => {
    const { services, receiver } = await overloaded({ 'retry-after': '2' });
    receiver.answer = () => new Response(null, { status: 429, headers: { 'retry-after': '2' } });
    skipSeconds(3600);
    await pass(services, 1);
    expect(
      Math.max(...(await rowsOf(services)).filter(({ refusal }) => refusal).map(({ due_at }) => due_at)),
    ).toBeLessThanOrEqual(Date.now() + 2000);
  });

  test("gets everything at once on the operator's retry", async () => {
    const { program, receiver, row } = await overloaded({ 'retry-after': '3600' });
    await program.ok('POST', `/api/admin/deliveries/${row.id}/retry`);
    await vi.waitFor(() => expect(receiver.events).toHaveLength(41), 20_000);
  });
});

test.for([
  [400, 'message', 1, 1],
  [404, 'settings', 4, 7],
  [503, null, 12, 30],
])('an app that answers a logout with %i', async ([status, fate, least, most]) => {
  const app = forThisTest(await startReceiver());
  app.answer = () => Response.json({ error: 'invalid_request', error_description: 'its own words' }, { status });
  const { services, device, shop } = await startForOperators({
    config: { apps: [{ ...SHOP, backchannel_logout_uri: app.url }] },
  });
  const logged = loggedBy(services);
  const browser = await device().signUp();
  await shop.logIn(browser);
  await browser.delete('/api/session');
  await pass(services, 30);
  expect((await rowsOf(services)).map(fateOf)).toEqual([fate]);
  expect(app.requests.length).toSatisfy((count) => count >= least && count <= most);
  expect(logged()[0].code).toBe(`${status} invalid_request`);
  if (status !== 400) return;
  await pass(services, 200);
  expect([app.requests.length, ...(await rowsOf(services)).map(fateOf)]).toEqual([3, 'given up']);
});

test.for(
  Object.entries({
    'given up': ['gmailTooBig', 'postfixNoUser', 'eximNoUser'],
    message: ['greylisting'],
    load: ['gmailBusy', 'microsoftConnections', 'sesRate'],
    settings: [
      'gmailQuota',
      'microsoftSendAs',
      'microsoftSenderFull',
      'sesUnverified',
      'postfixSender',
      'postfixRelay',
      'eximRelay',
      'eximRate',
    ],
  }).flatMap(([fate, names]) => names.map((name) => [name, fate])),
)('a mail that meets %s: %s', async ([name, fate]) => {
  const { services, smtp, device, withEmail, settled } = await startWithMail();
  const logged = loggedBy(services);
  const [reply, step] = (smtp.refusal = RELAY_REFUSALS[name]);
  await withEmail('mei@example.com');
  await device().ok('POST', '/api/recovery', { name: 'mei@example.com' });
  const row = await firstFailure(services);
  const [code] = /^\d+( \d\.[\d.]+)?/.exec(reply);
  expect([fateOf(row), row.failure]).toEqual([fate, expect.stringContaining(`answered ${code} to ${step}`)]);
  expect(logged()[0]).toMatchObject({ code, level: fate === 'message' || fate === 'load' ? 'warn' : 'error' });
  const findings = await runChecks(services.settings, services.db);
  expect(findings.some(({ level, text }) => level === 'warn' && text.includes(row.failure))).toBe(
    fate === 'settings' || fate === 'load',
  );

  smtp.refusal = undefined;
  await pass(services, 12);
  await settled();
  expect(smtp.mails).toHaveLength(fate === 'given up' ? 0 : 1);
});
