// Scanpass's half of docs/recipes.md. The browser tests run the apps that can be had.

import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { join } from '@/lib/core/groups/groups';
import { appSchema } from '@/lib/platform/settings/config-schema';
import { presetFields, presetOf } from '@/lib/shared/app-presets';
import { recipeText } from '@/lib/shared/recipe-text';
import { startInProcess } from '@/lib/tooling/testing/in-process';
import { RECIPES } from '@/lib/tooling/testing/recipes';

test('a member gets a code at every redirect URI of the recipes', async () => {
  const apps = ['grafana', 'immich', 'gitea', 'nextcloud', 'jellyfin'].map((name) => ({
    ...parse(RECIPES[`${name}.yaml`]).apps[0],
    client_secret: 'the secret of the app',
    backchannel_logout_uri: undefined,
  }));
  const { services, device } = await startInProcess({ config: { apps } });
  const browser = await device().signUp();
  await join(services.db, browser.user.id, ['staff', 'family']);
  const leave = async (url) => {
    if (new URL(url, browser.baseUrl).origin !== browser.baseUrl) return url;
    return leave((await browser.get(url)).headers.get('location') ?? `stopped:${url}`);
  };
  for (const { client_id, redirect_uris } of apps) {
    for (const redirect_uri of redirect_uris) {
      const query = { client_id, redirect_uri, response_type: 'code', scope: 'openid profile email groups' };
      expect(await leave(`/oauth/authorize?${new URLSearchParams(query)}`)).toContain(`${redirect_uri}?code=`);
    }
  }
});

test.for(['nextjs', 'grafana', 'immich', 'gitea', 'nextcloud', 'jellyfin'])(
  "the console's preset for %s is what the docs say",
  (name) => {
    const [entry] = parse(RECIPES[`${name}.yaml`]).apps;
    const { appUrl } = presetOf(entry.redirect_uris);
    const { redirect_uris, post_logout_redirect_uris, backchannel_logout_uri, idle_days } = entry;
    expect(presetFields(name, `${appUrl}/`)).toEqual({
      redirect_uris,
      post_logout_redirect_uris,
      backchannel_logout_uri,
      idle_days,
    });
    const values = { app: appSchema.parse(entry), publicUrl: 'https://login.example.com', secret: 'CLIENT_SECRET' };
    const text = recipeText({ kind: presetOf(redirect_uris).name }, values);
    // Immich is set up in its own pages, so the docs have no block for it.
    if (name !== 'immich') expect(text).toBe(RECIPES[`${name}-settings`]);
  },
);
