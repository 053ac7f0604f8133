import { neighbourOf } from '@/lib/integrations/forward-auth/shared-host';
import type { App } from '@/lib/platform/settings/config-schema';
import { localAddress } from '@/lib/platform/settings/lan-address';
import type { Settings } from '@/lib/platform/settings/settings';
import type { Recipe } from '@/lib/shared/admin-api-types';
import { presetOf } from '@/lib/shared/app-presets';
import { sampleAddresses } from '@/lib/shared/proxy-addresses';
import { recipeText, type RecipeValues } from '@/lib/shared/recipe-text';

/** What to paste into the other side, for each protocol that the app uses. */
export function recipesOf(app: App, settings: Settings): Recipe[] {
  const has_secret = app.client_secret !== undefined;
  const preset = has_secret ? presetOf(app.redirect_uris) : undefined;
  const recipes: Omit<Recipe, 'text'>[] = [];
  if (app.redirect_uris.length > 0) recipes.push({ kind: 'openid' });
  if (preset) recipes.push({ kind: preset.name });
  if (app.origins.length > 0) recipes.push({ kind: 'widget' });
  if (app.device_grant) recipes.push({ kind: 'device' });
  for (const origin of app.gate) {
    recipes.push({ kind: 'caddy', origin }, { kind: 'nginx', origin });
    // Traefik cannot strip single cookies, so the check would refuse it.
    if (!neighbourOf(settings, { origin, app })) recipes.push({ kind: 'traefik', origin });
  }
  const values: RecipeValues = {
    app: { ...app, has_secret },
    publicUrl: settings.PUBLIC_URL,
    addresses: sampleAddresses(localAddress(settings.HOST, settings.PORT)),
  };
  return recipes.map((recipe) => ({ ...recipe, text: recipeText(recipe, values) }));
}
