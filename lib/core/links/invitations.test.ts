import { expect, test } from 'vitest';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { newUsername, outcome, PASSWORD, tally } from '@/lib/tooling/testing/device';
import { skipSeconds, startInProcess } from '@/lib/tooling/testing/in-process';
import { createInvitation, invitationTerms } from './invitations';

describeEachDatabase('invitations', (fresh) => {
  async function start(SIGNUP = 'closed') {
    const { services, device } = await startInProcess({ SIGNUP, ...(await fresh()) });
    const invite = async (terms = {}) =>
      new URL(await createInvitation(services.db, 'http://a', invitationTerms.parse(terms))).searchParams.get(
        'invitation',
      );
    const signUp = (invitation, username = newUsername()) =>
      device().post('/api/accounts', { username, password: PASSWORD, invitation });
    return { services, device, invite, signUp };
  }

  test('one opens a closed sign-up as often as it says, also to a crowd, and gives its groups', async () => {
    const { services, device, invite, signUp } = await start();
    expect([outcome(await signUp()), outcome(await signUp('guess')), outcome(await signUp(''))]).toEqual([
      '403 forbidden',
      '410 expired',
      '410 expired',
    ]);
    const invitation = await invite({ uses: 3, groups: ['staff'] });
    const first = await device().signUp({ invitation });
    expect((await first.ok('GET', '/api/account')).groups).toEqual(['staff']);
    expect(outcome(await signUp(invitation, first.username))).toBe('409 username_taken');
    expect(outcome(await signUp('guess', first.username))).toBe('410 expired');
    expect(await tally(6, () => signUp(invitation))).toEqual({ 201: 2, '410 expired': 4 });
    expect(await services.db.selectFrom('users').select('id').execute()).toHaveLength(3);
    expect(JSON.stringify(await services.db.selectFrom('links').selectAll().execute())).not.toContain(invitation);
  });

  test('an account that exists can take one, until its days are over', async () => {
    const { device, invite, signUp } = await start('open');
    const [owner, invitation] = [await device().signUp(), await invite({ uses: 5, days: 2, groups: ['a', 'b'] })];
    skipSeconds(2 * 86_400 - 10);
    expect((await owner.ok('POST', '/api/account/invitation', { invitation })).groups).toEqual(['a', 'b']);
    skipSeconds(11);
    expect([
      outcome(await owner.post('/api/account/invitation', { invitation })),
      outcome(await signUp(invitation)),
    ]).toEqual(Array(2).fill('410 expired'));
  });

  test("a deleted account's name is not given out again, and nor is the id of any account", async () => {
    const { device, signUp } = await start('open');
    const [gone, other] = [await device().signUp(), await device().signUp()];
    await gone.ok('DELETE', '/api/account', { password: PASSWORD });
    const answers = await Promise.all(
      [gone.username.toUpperCase(), other.user.id, gone.user.id].map((name) => signUp(null, name)),
    );
    expect(answers.map(outcome)).toEqual(Array(3).fill('409 username_taken'));
  });
});
