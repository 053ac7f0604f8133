// An app that speaks OAuth by hand, so that a test can also send what no library would.

import { decodeJwt } from 'jose';
import { bearer } from './device';

export const DEVICE_GRANT = 'urn:ietf:params:oauth:grant-type:device_code';

const formOf = (fields) => new URLSearchParams(Object.entries(fields).filter(([, value]) => value !== undefined));

export class OAuthApp {
  /** `server` is the Device that stands for the app's own server. */
  constructor(server, declaration) {
    Object.assign(this, { server, declaration });
  }

  async send(endpoint, fields, headers = {}) {
    const response = await this.server.fetch(`/oauth/${endpoint}`, {
      method: 'POST',
      headers: { 'content-type': 'application/x-www-form-urlencoded', ...headers },
      body: formOf(fields).toString(),
    });
    const text = await response.text();
    return { status: response.status, headers: response.headers, body: text && JSON.parse(text) };
  }

  post(endpoint, fields) {
    const { client_id, client_secret } = this.declaration;
    return this.send(endpoint, { client_id, client_secret, ...fields });
  }

  /** Where the browser is sent from `path`. */
  async visit(browser, path) {
    const { status, headers, body } = await browser.get(path);
    if (!headers.has('location')) throw new Error(`${path}: ${status} ${body}`);
    return new URL(headers.get('location'), browser.baseUrl);
  }

  authorizePath(query = {}) {
    const { client_id, redirect_uris } = this.declaration;
    const usual = { client_id, redirect_uri: redirect_uris[0], response_type: 'code', scope: 'openid profile' };
    return `/oauth/authorize?${formOf({ ...usual, ...query })}`;
  }

  begin = (browser, query) => this.visit(browser, this.authorizePath(query));
  resume = (browser, loginUrl) => this.visit(browser, loginUrl.searchParams.get('return_to'));

  async exchange(authorization) {
    const { body } = await this.post('token', { grant_type: 'authorization_code', ...authorization });
    return { ...body, claims: body.id_token && decodeJwt(body.id_token) };
  }

  finish(callback) {
    return this.exchange({ code: callback.searchParams.get('code'), redirect_uri: callback.href.split('?')[0] });
  }

  logIn = async (browser, query) => this.finish(await this.begin(browser, query));
  refresh = ({ refresh_token }, more) => this.post('token', { grant_type: 'refresh_token', refresh_token, ...more });
  userinfo = ({ access_token }) => this.server.get('/oauth/userinfo', bearer(access_token));
  newDeviceCode = async () => (await this.post('device', { scope: 'openid profile' })).body;
  poll = ({ device_code }) => this.post('token', { grant_type: DEVICE_GRANT, device_code });

  async logInDevice(phone) {
    const code = await this.newDeviceCode();
    await phone.approve(code);
    return (await this.poll(code)).body;
  }
}
