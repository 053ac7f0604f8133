import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { outcome, PASSWORD, tally } from '@/lib/tooling/testing/device';
import { SHOP } from '@/lib/tooling/testing/oauth';
import { startForOperators } from '@/lib/tooling/testing/operator';
import { profileFrom } from './provider-profile';
import { normalizeUsername } from './schemas';

const INVISIBLE = ['\uFE0F', '\u034F', '\u3164', '\u{E0100}'];

test('characters that show as nothing make no second account, and get no more guesses', async () => {
  const { device } = await startForOperators();
  const mei = await device().signUp({ username: 'mei' });
  for (const username of INVISIBLE.map((mark) => `mei${mark}`)) {
    expect(outcome(await device().post('/api/accounts', { username, password: PASSWORD }))).toBe('409 username_taken');
    expect((await device().signInAs({ username })).user).toEqual(mei.user);
  }
  const guess = (index) =>
    device().post('/api/session', { username: `mei${'\uFE0F'.repeat(index)}`, password: 'a guess' });
  expect(await tally(12, guess)).toEqual({ '401 wrong_credentials': 10, '429 rate_limited': 2 });
});

test('a display name must show something', async () => {
  const { device } = await startForOperators();
  const mei = await device().signUp({ nick: '👩\u200D💻' });
  for (const nick of [...INVISIBLE, '\u200B', '\u200B \u2060', '\u2800']) {
    const answers = [
      await mei.call('PATCH', '/api/account', { nick }),
      await device().post('/api/accounts', { username: 'bo', password: PASSWORD, nick }),
    ];
    expect(answers.map(({ body }) => body.field)).toEqual(['nick', 'nick']);
    expect(profileFrom({ keys: [], name: nick })).toEqual({});
  }
});

test('normalising a username twice changes nothing', () => {
  const awkward = fc.constantFrom(
    ...'JHTWYİΣẞΪΑᾼᴬℌﬁ¨ ᄀ\u1161\u030C\u0331\u0308\u0301\u0342\u0345\u030A',
    ...INVISIBLE,
  );
  const unit = fc.oneof({ arbitrary: awkward, weight: 3 }, fc.string({ unit: 'binary', maxLength: 1 }));
  fc.assert(
    fc.property(
      fc.string({ unit }),
      (typed) => normalizeUsername(normalizeUsername(typed)) === normalizeUsername(typed),
    ),
    { seed: 1, numRuns: 20_000 },
  );
});

test('an account signs in by its name as it is shown', async () => {
  const { device } = await startForOperators();
  const jane = await device().signUp({ username: 'J\u030Cane' });
  const { username } = await jane.ok('GET', '/api/account');
  expect((await device().signInAs({ username })).user).toEqual(jane.user);
});

describeEachDatabase('a username that looks like an email address', (fresh) => {
  test('signs in, but no app or guarded site is told it until that address is verified', async () => {
    const [email, origin] = ['mei@example.com', 'https://wiki.example'];
    const config = { apps: [{ ...SHOP, gate: [origin], allow: ['everyone'] }] };
    const { device, shop, program } = await startForOperators({ ...(await fresh()), config });
    const [stranger, mei, site] = [
      await device().signUp({ username: email }),
      await device().signUp(),
      device().copy(origin),
    ];
    const check = () => site.get('/api/gate/nginx', { 'x-original-url': `${origin}/` });
    let answer = await check();
    for (const browser of [site, stranger, site]) answer = await browser.get(answer.headers.get('location'));
    const namesTold = async () => {
      const tokens = await shop.logIn(await device().signInAs(stranger));
      const { preferred_username } = (await shop.userinfo(tokens)).body;
      return [tokens.claims.preferred_username, preferred_username, (await check()).headers.get('remote-user')];
    };
    const setEmail = ({ user }, value) => program.ok('PATCH', `/api/admin/users/${user.id}`, { email: value });

    expect(await namesTold()).toEqual([undefined, undefined, stranger.user.id]);
    await setEmail(mei, email);
    expect(await namesTold()).toEqual([undefined, undefined, stranger.user.id]);
    await setEmail(mei, null);
    expect(await namesTold()).toEqual([undefined, undefined, stranger.user.id]);
    await setEmail(stranger, email);
    expect(await namesTold()).toEqual([email, email, email]);
  });
});
