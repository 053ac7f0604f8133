import { randomUUID } from 'node:crypto';
import { parseSetCookie } from 'cookie';

export const PASSWORD = 'correct horse battery';
export const WINDOWS_CHROME =
  'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36';
export const IPHONE =
  'Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.0 Mobile/15E148 Safari/604.1';

export const newUsername = () => `user-${randomUUID().slice(0, 8)}`;
export const bearer = (token) => ({ authorization: `Bearer ${token}` });

/** An API client with a cookie jar. `send` is `fetch`, or anything shaped like it. */
export class Device {
  cookies = new Map();

  constructor(baseUrl, headers = {}, send = fetch) {
    Object.assign(this, { baseUrl, headers, send });
  }

  /** Another device that holds a copy of this one's cookies. */
  copy(baseUrl = this.baseUrl) {
    return Object.assign(new Device(baseUrl, this.headers, this.send), {
      cookies: new Map(this.cookies),
      username: this.username,
      user: this.user,
    });
  }

  async fetch(path, { headers, ...init } = {}) {
    const cookie = [...this.cookies].map(([name, value]) => `${name}=${value}`).join('; ');
    const response = await this.send(new URL(path, this.baseUrl).href, {
      redirect: 'manual',
      ...init,
      headers: { ...this.headers, ...(cookie && { cookie }), ...headers },
    });
    for (const line of response.headers.getSetCookie()) {
      const { name, value } = parseSetCookie(line, { decode: (text) => text });
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
    return response;
  }

  async call(method, path, body, headers) {
    const response = await this.fetch(path, { method, headers, body: body && JSON.stringify(body) });
    const text = await response.text();
    const isJson = text && response.headers.get('content-type')?.includes('json');
    return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
  }

  get = (path, headers) => this.call('GET', path, undefined, headers);
  post = (path, body, headers) => this.call('POST', path, body, headers);
  delete = (path, body) => this.call('DELETE', path, body);

  /** The body of a call that has to succeed. */
  async ok(method, path, body, headers) {
    const answer = await this.call(method, path, body, headers);
    if (answer.status >= 300) throw new Error(`${method} ${path}: ${answer.status} ${JSON.stringify(answer.body)}`);
    return answer.body;
  }

  async signUp(fields = {}) {
    const body = { username: newUsername(), password: PASSWORD, ...fields };
    this.username = body.username;
    this.user = (await this.ok('POST', '/api/accounts', body)).user;
    return this;
  }

  async signInAs({ username }) {
    this.username = username;
    this.user = (await this.ok('POST', '/api/session', { username, password: PASSWORD })).user;
    return this;
  }

  async isSignedIn() {
    const { status } = await this.get('/api/session');
    if (status !== 200 && status !== 401) throw new Error(`GET /api/session: ${status}`);
    return status === 200;
  }

  devices = async () => (await this.ok('GET', '/api/sessions')).sessions;
  newCode = (body) => this.ok('POST', '/api/qr', body);
  status = (code, query = '') => this.get(`/api/qr/${code.key}${query}`, bearer(code.secret));
  claim = (code) => this.post(`/api/qr/${code.key}/claim`, undefined, bearer(code.secret));
  leave = (code, query = '') => this.call('DELETE', `/api/qr/${code.key}${query}`, undefined, bearer(code.secret));
  outcomeOf = (code, query = '') => this.ok('GET', `/api/qr/${code.key}/outcome${query}`);
  scan = (code) => this.post(`/api/qr/${code.key}/scan`);
  confirm = (code, body) => this.post(`/api/qr/${code.key}/confirm`, body);
  cancel = (code) => this.post(`/api/qr/${code.key}/cancel`);

  revoke = (code) => this.post(`/api/qr/${code.key}/revoke`);

  offer = (body) => this.ok('POST', '/api/reverse', body);
  redeem = (code, body) => this.post(`/api/reverse/${code.auth_code}/redeem`, body);
  answer = (code, verb) => this.post(`/api/reverse/${code.auth_code}/${verb}`, undefined, bearer(code.secret));

  async approve(code, body) {
    await this.ok('POST', `/api/qr/${code.key}/scan`);
    return this.ok('POST', `/api/qr/${code.key}/confirm`, body);
  }

  /** By a reverse login, which the screen allows if it is asked. */
  async letInBy(screen, body) {
    this.code = await screen.offer(body);
    if ((await this.redeem(this.code)).status === 200) return this;
    await screen.answer(this.code, 'approve');
    await this.ok('POST', `/api/reverse/${this.code.auth_code}/redeem`);
    return this;
  }

  pairWith(parent) {
    return this.letInBy(parent, { pair: true });
  }

  async logInBy(phone, confirmation) {
    const code = (this.code = await this.newCode());
    await phone.approve(code, confirmation);
    this.user = (await this.ok('POST', `/api/qr/${code.key}/claim`, undefined, bearer(code.secret))).user;
    return this;
  }
}

/** "409 wrong_state", or just "200". */
export const outcome = ({ status, body }) => (body?.code ? `${status} ${body.code}` : `${status}`);

/** Yields each block of a server-sent event stream, as its fields. */
export async function* eventsOf(response) {
  let buffered = '';
  for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
    const blocks = (buffered + text).split('\n\n');
    buffered = blocks.pop();
    for (const block of blocks) {
      const fields = Object.fromEntries(block.split('\n').map((line) => /^(\w*): ?(.*)$/.exec(line).slice(1)));
      yield fields.data ? { ...fields, data: JSON.parse(fields.data) } : { comment: fields[''] };
    }
  }
}

/** Sends `count` requests at once, and counts each outcome. */
export async function tally(count, send) {
  const counts = {};
  for (const answer of await Promise.all(Array.from({ length: count }, (_, index) => send(index)))) {
    counts[outcome(answer)] = (counts[outcome(answer)] ?? 0) + 1;
  }
  return counts;
}
