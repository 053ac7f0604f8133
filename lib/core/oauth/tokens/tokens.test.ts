import { expect, test } from 'vitest';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { startWithApps } from '@/lib/tooling/testing/oauth';
import { findToken } from './tokens';

describeEachDatabase('tokens that are looked up together', (fresh) => {
  test('each find their own account, and the next lookups see a revocation', async () => {
    const { services, device, wiki } = await startWithApps(await fresh());
    const people = [await device().signUp(), await device().signUp()];
    const tokens = [await wiki.logIn(people[0]), await wiki.logIn(people[1])];
    const [first, second] = tokens.map(({ access_token }) => access_token);
    const asked = [second, 'unknown"\0', first, tokens[0].refresh_token, second];
    const owners = async () =>
      (await Promise.all(asked.map((token) => findToken(services, 'AccessToken', token)))).map((found) =>
        found?.account.map(({ id }) => id),
      );
    const [one, other] = people.map(({ user }) => [user.id]);
    expect(await owners()).toEqual([other, undefined, one, undefined, other]);
    await wiki.post('revoke', { token: second });
    expect(await owners()).toEqual([undefined, undefined, one, undefined, undefined]);
  });
});
