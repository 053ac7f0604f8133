// oidc-provider documents none of these methods. A release that stops calling one must fail here.

import { expect, test, vi } from 'vitest';
import { storedOf } from '@/lib/platform/console-settings/stored-settings';
import { startForOperators } from '@/lib/tooling/testing/operator';
import { loadProvider } from './load-provider';

async function startWithConsoleApp() {
  const started = await startForOperators();
  const fields = { client_id: 'notes', redirect_uris: ['https://notes.example/back', 'com.example.notes:/back'] };
  const { client_secret } = await started.program.ok('PUT', '/api/admin/apps/notes', { ...fields, new_secret: true });
  const provider = await loadProvider(started.services);
  return { ...started, provider, notes: started.app({ ...fields, client_secret }) };
}

test.for([
  ['compareClientSecret', ({ Client }) => Client.prototype],
  ['redirectUriAllowed', ({ Client }) => Client.prototype],
  ['includeSid', ({ Client }) => Client.prototype],
  ['redirectUris', ({ Client }) => Client.Schema.prototype],
  ['issue', ({ IdToken }) => IdToken.prototype],
  ['validate', ({ IdToken }) => IdToken],
])('oidc-provider calls our %s', async ([method, ownerIn]) => {
  const { provider, notes, device } = await startWithConsoleApp();
  const hook = vi.spyOn(ownerIn(provider), method);
  const owner = await device().signUp();
  const { id_token } = await notes.logIn(owner);
  expect((await notes.logIn(owner, { id_token_hint: id_token })).claims.sub).toBe(owner.user.id);
  expect(hook).toHaveBeenCalled();
});

test("a secret's stored hash is no secret, even if the library were to compare secrets by itself", async () => {
  const { provider, notes, app, services } = await startWithConsoleApp();
  const [{ fields: value }] = await storedOf(services.db, services.settings, 'apps');
  const thief = app({ ...notes.declaration, client_secret: value.client_secret });
  const statuses = () =>
    Promise.all([notes, thief].map(async (one) => (await one.post('revoke', { token: 'a' })).status));
  expect(await statuses()).toEqual([200, 401]);

  provider.Client.prototype.compareClientSecret = function (given) {
    return given === this.clientSecret;
  };
  expect(await statuses()).toEqual([401, 401]);
});
