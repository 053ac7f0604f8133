import { bearer } from '../lib/tooling/testing/device';
import { FILLERS, placesIn } from '../lib/tooling/testing/large-bodies';
import { expect, test } from './support/fixtures';

const ADMIN_TOKEN = 'the-token-of-a-program';
const limitOf = (path) =>
  (/admin\/(brand|scenes|apps)/.test(path) ? 1536 : path.endsWith('/secure') ? 1024 : 16) * 1024;

/** As much as fits in `bytes`. The second text grows eighteenfold when it is normalised. */
function* fillings(kind, bytes) {
  if (kind === 'object') yield FILLERS.object(Math.floor(bytes / 14));
  if (kind === 'list') yield* [Array(bytes >> 1).fill(0), Array(Math.floor(bytes / 3)).fill({})];
  if (kind === 'text') yield* [FILLERS.text(bytes), `@${'\uFDFA'.repeat(bytes / 3 - 1)}@`];
}

test('in a small heap, the largest body that each field can have is answered briefly', async ({ launch }) => {
  const scanpass = await launch({ ADMIN_TOKEN, RATE_LIMITS: 'off', NODE_OPTIONS: '--max-old-space-size=160' });
  const [user, program] = [await scanpass.device().signUp(), scanpass.device(bearer(ADMIN_TOKEN))];
  const faults = [];
  for (const [path, methods] of Object.entries((await user.ok('GET', '/api/openapi.json')).paths)) {
    for (const [method, { requestBody }] of Object.entries(methods).filter(([, { requestBody }]) => requestBody)) {
      const bytes = limitOf(path) - 100;
      const bodies = [...placesIn(requestBody.content['application/json'].schema)].flatMap(({ kind, wrap }) =>
        [...fillings(kind, bytes)].map((value) => JSON.stringify(wrap(value))),
      );
      for (const body of [...bodies, '['.repeat(bytes / 2) + ']'.repeat(bytes / 2)]) {
        const caller = path.startsWith('/api/admin/') ? program : user;
        const answer = await caller.fetch(path.replace(/\{\w+\}/g, 'any'), { method: method.toUpperCase(), body });
        const { length } = await answer.text();
        if (answer.status >= 500 || answer.status === 413 || length > 8000) {
          faults.push(`${method} ${path} ${body.slice(0, 30)}: ${answer.status}, ${length} characters`);
        }
      }
    }
  }
  expect(faults).toEqual([]);
  expect((await user.post('/api/account/secure', { keep: Array(500_000).fill(0) })).body).toMatchObject({
    status: 400,
    field: 'keep',
  });
});
