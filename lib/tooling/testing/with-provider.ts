// Scanpass in process, with a real OpenID provider before it.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeJwt, SignJWT, UnsecuredJWT } from 'jose';
import { expect, onTestFinished, vi } from 'vitest';
import { Device } from './device';
import { skipSeconds, startInProcess } from './in-process';
import { startOpenIdProvider } from './openid-upstream';
import { removeFolder, tempFolder } from './processes';

export const CREDENTIALS = { client_id: 'scanpass', client_secret: 'the secret that the upstream gave to Scanpass' };
export const PROFILE = { name: 'Mei', picture: 'https://pictures.example/mei' };

/** Scanpass with one provider, `staff`. `entry` and `others` get the provider's URL. */
export async function setUp({ client, entry, others, settings, config, ...options } = {}) {
  const redirect_uris = ['http://127.0.0.1:3000/api/auth/callback/staff'];
  const upstream = await startOpenIdProvider({ ...CREDENTIALS, redirect_uris, ...client }, 'u7', PROFILE, options);
  const staff = { type: 'oidc', id: 'staff', issuer: upstream.url, ...CREDENTIALS, ...entry?.(upstream.url) };
  const folder = tempFolder();
  onTestFinished(() => upstream.dispose().then(() => removeFolder(folder)));
  const CONFIG_FILE = join(folder, 'scanpass.yaml');
  writeFileSync(CONFIG_FILE, JSON.stringify({ ...config, providers: [staff, ...(others?.(upstream.url) ?? [])] }));
  const { services, device } = await startInProcess({ CONFIG_FILE, RATE_LIMITS: 'off', ...settings });
  const warn = vi.spyOn(services.log, 'warn');
  const atUpstream = new Device(upstream.url);
  const locationOf = async (browser, url) => new URL((await browser.get(url)).headers.get('location'), browser.baseUrl);

  const begin = (browser, return_to = '/link', more = {}) =>
    locationOf(browser, `/api/auth/signin/staff?${new URLSearchParams({ return_to, ...more })}`);
  const approve = async (url) => (url.origin === upstream.url ? approve(await locationOf(atUpstream, url)) : url);
  /** Gives the path at which the browser lands, or the cause in the log when the sign-in failed. */
  const finish = async (browser, url) => {
    const landing = url.pathname === '/signin' ? url : await locationOf(browser, url);
    if (landing.searchParams.get('error') !== 'failed') return landing.pathname;
    expect(await browser.isSignedIn()).toBe(false);
    return `failed: ${warn.mock.lastCall?.[0].reason}`;
  };
  const signIn = async (returnTo, browser = device()) => finish(browser, await approve(await begin(browser, returnTo)));
  const rows = (table) => services.db.selectFrom(table).selectAll().execute();
  /** Changes the JSON that the provider answers at this path. */
  const rewrite = (path, change) => {
    upstream.intercept = async (context, next) => {
      await next();
      if (context.path.endsWith(path)) context.body = { ...context.body, ...(await change(context.body)) };
    };
  };
  const reissue = (claims, alg = 'RS256', key = upstream.privateKey) =>
    rewrite('/token', async ({ id_token }) => {
      const payload = { ...decodeJwt(id_token), ...claims };
      if (alg === 'none') return { id_token: new UnsecuredJWT(payload).encode() };
      return { id_token: await new SignJWT(payload).setProtectedHeader({ alg }).sign(key) };
    });
  /** Answers as Entra does. Its second factor takes `secondFactorSeconds`. */
  const becomeEntra = (secondFactorSeconds = 0) => {
    let maxAge;
    upstream.intercept = async (context, next) => {
      if (context.path === '/auth') maxAge = context.query.max_age;
      await next();
      // Its discovery document.
      if (context.path.endsWith('configuration')) context.body.cloud_instance_name = 'microsoftonline.com';
      // headplane#326.
      if (context.path === '/me') context.body.picture = 'https://graph.microsoft.com/v1.0/me/photo/$value';
      if (context.path !== '/token') return;
      const claims = decodeJwt(context.body.id_token);
      // msal-python#455: auth_time is when the password was typed.
      skipSeconds(secondFactorSeconds);
      // keycloak#46078, netbird#4054.
      const iat = Math.floor(Date.now() / 1000) - 300;
      const auth_time = upstream.claimedAuthTime ?? claims.auth_time;
      const exp = maxAge === undefined ? iat + 3900 : auth_time + Number(maxAge);
      const token = new SignJWT({ ...claims, iat, nbf: iat, exp, auth_time }).setProtectedHeader({ alg: 'RS256' });
      context.body.id_token = await token.sign(upstream.privateKey);
    };
  };
  return {
    becomeEntra,
    services,
    warn,
    upstream,
    device,
    locationOf,
    begin,
    approve,
    finish,
    signIn,
    rows,
    rewrite,
    reissue,
  };
}
