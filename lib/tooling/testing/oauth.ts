import { startInProcess } from './in-process';
import { OAuthApp } from './oauth-app';

export { DEVICE_GRANT, OAuthApp } from './oauth-app';

export const SHOP = {
  client_id: 'shop',
  name: 'Shop',
  client_secret: 'a+secret%20of/the:shop=',
  redirect_uris: ['https://shop.example/callback'],
  origins: ['https://shop.example'],
  reverse: true,
};
export const WIKI = { client_id: 'wiki', client_secret: 'secret', redirect_uris: ['https://wiki.example/callback'] };
export const TV_APP = { client_id: 'tv', device_grant: true, reverse: true };

/** Scanpass in this process, with a shop, a wiki and a TV app. */
export async function startWithApps({ config, ...environment } = {}, folder = undefined) {
  const started = await startInProcess({ config: { apps: [SHOP, WIKI, TV_APP], ...config }, ...environment }, folder);
  const app = (declaration) => new OAuthApp(started.device(), declaration);
  return { ...started, app, shop: app(SHOP), wiki: app(WIKI), tvApp: app(TV_APP) };
}
