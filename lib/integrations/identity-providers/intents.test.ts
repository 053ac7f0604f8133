import { describe, expect, test } from 'vitest';
import { findGroups } from '@/lib/core/groups/groups';
import { createInvitation } from '@/lib/core/links/invitations';
import { may } from '@/lib/core/session/authorize';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { Device } from '@/lib/tooling/testing/device';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { setUp } from '@/lib/tooling/testing/with-provider';

async function setUpTrips(options) {
  const kit = await setUp(options);
  const { services, upstream, begin, locationOf } = kit;
  const atProvider = (url, browser = new Device(upstream.url)) =>
    url.origin === upstream.url ? locationOf(browser, url).then((next) => atProvider(next, browser)) : url;
  const open = async (browser, url) => (await browser.get(url)).headers.get('location');
  /** Each time with no session at the provider. `change` gets the callback's query. Gives where the browser lands. */
  const flowRequest = async (browser, query, { returnTo = '/link', change } = {}) => {
    const callback = await atProvider(await begin(browser, returnTo, query));
    change?.(callback.searchParams);
    return open(browser, callback);
  };
  const invite = async (uses) => {
    const link = await createInvitation(services.db, services.settings.PUBLIC_URL, { groups: ['crew'], uses, days: 1 });
    return new URL(link).searchParams.get('invitation');
  };
  const groupsOf = async (browser) =>
    findGroups(services.db, services.settings.config, (await browser.ok('GET', '/api/session')).user.id);
  const usesLeft = async () => (await kit.rows('links')).map(({ uses_left }) => uses_left);
  return { ...kit, atProvider, open, trip: flowRequest, invite, groupsOf, usesLeft };
}

const refuse = (query) => (query.delete('code'), query.set('error', 'access_denied'));
const spoil = (query) => query.set('code', 'wrong');

describe('an invitation', () => {
  test.for([{ settings: { SIGNUP: 'closed' } }, { entry: () => ({ sign_up: false }) }])(
    'opens a closed sign-up, at one use however often the callback comes (%#)',
    async (options) => {
      const {
        device,
        begin,
        atProvider,
        open,
        trip: flowRequest,
        invite,
        groupsOf,
        usesLeft,
      } = await setUpTrips(options);
      const [browser, invitation] = [device(), await invite(2)];
      expect(await flowRequest(browser, {})).toContain('error=closed');
      const authorization = await begin(browser, '/link', { invitation });
      const callback = await atProvider(authorization);
      expect([authorization.href, ...browser.cookies.values()].join()).not.toContain(invitation);
      expect(await usesLeft()).toEqual([2]);
      const landings = await Promise.all([open(browser.copy(), callback), open(browser.copy(), callback)]);
      expect([...landings, await open(browser, callback)]).toEqual(['/link', '/link', '/link']);
      expect([await groupsOf(browser), await usesLeft()]).toEqual([['crew'], [1]]);
    },
  );

  test('adds its groups to an account that exists, and is not spent on a disabled one', async () => {
    const { services, device, trip: flowRequest, invite, groupsOf, usesLeft, rows } = await setUpTrips();
    const [browser, invitation] = [device(), await invite(2)];
    await flowRequest(browser, {});
    expect([await flowRequest(browser, { invitation }), await groupsOf(browser)]).toEqual(['/link', ['crew']]);
    await services.db.updateTable('users').set({ disabled_at: 1 }).execute();
    expect(await flowRequest(device(), { invitation })).toBe('/signin?return_to=%2Flink&error=closed');
    expect([await usesLeft(), (await rows('users')).length]).toEqual([[1], 1]);
  });

  test('that is dead gives no groups where sign-up is open, and its page is shown', async () => {
    const { device, trip: flowRequest, groupsOf } = await setUpTrips();
    const browser = device();
    expect(await flowRequest(browser, { invitation: 'unknown' })).toBe('/signup?invitation=unknown&return_to=%2Flink');
    expect(await groupsOf(browser)).toEqual([]);
  });

  test('outlives a refusal, a failure and a provider that is down', async () => {
    const { upstream, device, open, trip: flowRequest, invite, usesLeft } = await setUpTrips();
    const invitation = await invite(1);
    const page = `/signup?invitation=${invitation}&return_to=%2Flink&error=`;
    expect(await flowRequest(device(), { invitation }, { change: refuse })).toBe(`${page}refused`);
    expect(await flowRequest(device(), { invitation }, { change: spoil })).toBe(`${page}failed`);
    upstream.intercept = (context) => void (context.status = 503);
    expect(await open(device(), `/api/auth/signin/staff?invitation=${invitation}&return_to=/link`)).toBe(
      `${page}failed`,
    );
    expect(await usesLeft()).toEqual([1]);
  });
});

describeEachDatabase('an invitation', (fresh) => {
  test('gives its last use to one of two people, and the other gets no account', async () => {
    const kit = await setUpTrips({ settings: { SIGNUP: 'closed', ...(await fresh()) } });
    const [invitation, arrivals] = [await kit.invite(1), []];
    for (const person of ['u1', 'u2']) {
      kit.upstream.accountId = person;
      const browser = kit.device();
      arrivals.push([browser, await kit.atProvider(await kit.begin(browser, '/link', { invitation }))]);
    }
    const landings = await Promise.all(arrivals.map((arrival) => kit.open(...arrival)));
    expect(landings.sort()).toEqual(['/link', `/signup?invitation=${invitation}&return_to=%2Flink`]);
    for (const table of ['users', 'identities', 'sessions']) expect(await kit.rows(table)).toHaveLength(1);
  });
});

describe('re-authentication', () => {
  async function setUpStale() {
    const kit = await setUpTrips();
    const browser = kit.device();
    await kit.trip(browser, {});
    skipSeconds(301);
    const checked = async () =>
      (await kit.rows('sessions')).map((session) => may(session, 'change_credentials', kit.services.settings));
    return { ...kit, browser, checked };
  }

  test('asks for a new login, keeps the session, and is not renewed by a repeated callback', async () => {
    const { browser, begin, atProvider, open, checked, rows } = await setUpStale();
    const authorization = await begin(browser, '/account?a=b%20c&check=failed#keys', { check: 1 });
    expect(Object.fromEntries(authorization.searchParams)).toMatchObject({ prompt: 'login', max_age: '0' });
    expect(await checked()).toEqual([false]);
    const callback = await atProvider(authorization);
    expect(await open(browser, callback)).toBe('/account?a=b%20c#keys');
    expect([await checked(), await browser.isSignedIn()]).toEqual([[true], true]);
    const [{ checked_at }] = await rows('sessions');
    skipSeconds(30);
    await open(browser, callback);
    expect(await rows('sessions')).toMatchObject([{ checked_at }]);
  });

  test('fails for a refusal, a bad code, an old login, a stranger and the owner of another account', async () => {
    const { upstream, browser, device, trip: flowRequest, reissue, checked, rows } = await setUpStale();
    const { user } = await browser.ok('GET', '/api/session');
    const fails = async (change) =>
      expect(await flowRequest(browser, { check: 1 }, { returnTo: '/link?a=b#c', change })).toBe(
        '/link?a=b&check=failed#c',
      );
    await fails(refuse);
    await fails(spoil);
    reissue({ auth_time: Math.floor(Date.now() / 1000) - 60 });
    await fails();
    reissue({});
    upstream.accountId = 'another';
    await fails();
    expect([await checked(), (await rows('users')).length]).toEqual([[false], 1]);
    await flowRequest(device(), {});
    await fails();
    expect((await rows('sessions')).filter(({ checked_at, created_at }) => checked_at > created_at)).toEqual([]);
    expect((await browser.ok('GET', '/api/session')).user.id).toBe(user.id);
  });

  test('is only for a full session, and only for the one that began it', async () => {
    const { browser, device, begin, atProvider, open, trip: flowRequest, rows } = await setUpStale();
    for (const other of [device(), await device().logInBy(browser)]) {
      expect(await open(other, '/api/auth/signin/staff?check=1')).toBe('/account?check=failed');
    }
    const callback = await atProvider(await begin(browser, '/link', { check: 1 }));
    await flowRequest(browser, {});
    expect(await open(browser, callback)).toBe('/link?check=failed');
    expect((await rows('sessions')).filter(({ checked_at, created_at }) => checked_at > created_at)).toEqual([]);
  });
});

test('a query that makes no sense is refused by its field', async () => {
  const { device } = await setUp();
  for (const query of ['check=yes', 'check=1&invitation=a', `invitation=${'a'.repeat(65)}`]) {
    const { body } = await device().get(`/api/auth/signin/staff?${query}`);
    expect(body).toMatchObject({ code: 'invalid_request', field: query.split('=')[0] });
  }
});

test("the longest invitation and return path fit a browser's cookie", async () => {
  const { device, begin } = await setUp();
  const browser = device();
  await begin(browser, '/link?'.padEnd(2048, 'x'), { invitation: 'a'.repeat(64) });
  expect([...browser.cookies].map((pair) => pair.join('=').length < 4096)).toEqual([true]);
});
