// Apps whose OpenID settings are known. The console fills an entry in from the app's URL, and knows it again by its redirect URI.

export const PRESET_NAMES = ['nextjs', 'grafana', 'immich', 'gitea', 'nextcloud', 'jellyfin'] as const;

export type PresetName = (typeof PRESET_NAMES)[number];

interface Preset {
  name: string;
  /** Paths are below the app's URL. */
  redirect_uris: [string, ...string[]];
  post_logout_redirect_uris?: string[];
  backchannel_logout_uri?: string;
  /** For an app that never refreshes, and would be logged out after 30 days. */
  idle_days?: number;
}

export const PRESETS: Record<PresetName, Preset> = {
  nextjs: { name: 'Next.js', redirect_uris: ['/api/auth/callback/scanpass'], post_logout_redirect_uris: ['/'] },
  grafana: { name: 'Grafana', redirect_uris: ['/login/generic_oauth'], post_logout_redirect_uris: ['/login'] },
  immich: {
    name: 'Immich',
    redirect_uris: ['/auth/login', '/user-settings', 'app.immich:///oauth-callback'],
    backchannel_logout_uri: '/api/oauth/backchannel-logout',
    idle_days: 3650,
  },
  gitea: { name: 'Gitea', redirect_uris: ['/user/oauth2/scanpass/callback'], post_logout_redirect_uris: ['/'] },
  nextcloud: {
    name: 'Nextcloud',
    redirect_uris: ['/apps/user_oidc/code', '/index.php/apps/user_oidc/code'],
    post_logout_redirect_uris: ['/'],
    backchannel_logout_uri: '/index.php/apps/user_oidc/backchannel-logout/scanpass',
  },
  jellyfin: { name: 'Jellyfin', redirect_uris: ['/sso/OID/redirect/scanpass'] },
};

export function presetFields(
  name: PresetName,
  appUrl: string,
): Omit<Preset, 'name' | 'redirect_uris'> & { redirect_uris: string[] } {
  const { redirect_uris, post_logout_redirect_uris, backchannel_logout_uri, idle_days } = PRESETS[name];
  const full = (path: string): string => (path.startsWith('/') ? appUrl.trim().replace(/\/+$/, '') + path : path);
  return {
    redirect_uris: redirect_uris.map(full),
    post_logout_redirect_uris: post_logout_redirect_uris?.map(full),
    backchannel_logout_uri: backchannel_logout_uri && full(backchannel_logout_uri),
    idle_days,
  };
}

/** The preset whose redirect URIs an app has all of, with that app's URL. */
export function presetOf(uris: string[]): { name: PresetName; appUrl: string } | undefined {
  for (const name of PRESET_NAMES) {
    const [path] = PRESETS[name].redirect_uris;
    const appUrls = uris.filter((uri) => uri.endsWith(path)).map((uri) => uri.slice(0, -path.length));
    const appUrl = appUrls.find((url) => presetFields(name, url).redirect_uris.every((uri) => uris.includes(uri)));
    if (appUrl !== undefined) return { name, appUrl };
  }
  return undefined;
}
