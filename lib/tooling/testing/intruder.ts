// A model of what an intruder holds, and of where each thing came from. It speaks only HTTP, but for reading its own mailbox.

import { renewLink } from '@/lib/core/links/one-time-links';
import { Device } from './device';

export const INTRUDERS_ADDRESS = '203.0.113.66';

export class Intruder {
  /**
   * Each has a `kind` of access, the session that it came `from`, the thing that it was got `by`, and `works`, which is given a
   * browser in which the owner has just signed in.
   */
  holdings = [];
  /** Against the owner's revocation: `before`, `during` or `after`. */
  phase = 'before';
  /** For the failure's message. */
  steps = [];
  /** Every device of theirs, for a test that puts their cookies back. */
  devices = [];
  #held;

  /** `onSuccess` hears of each request that was not refused. */
  constructor(world, random, onSuccess) {
    Object.assign(this, world, { random, onSuccess });
    this.email = `intruder-${world.owner.username}@example.com`;
  }

  device(baseUrl = this.services.settings.PUBLIC_URL, address = INTRUDERS_ADDRESS) {
    const { send } = this.deviceAt(address);
    const device = new Device(baseUrl, {}, async (url, init) => {
      const response = await send(url, this.#held && init.body ? this.#withSlowBody(init) : init);
      if (response.status < 400) this.onSuccess(init.method ?? 'GET', new URL(url).pathname);
      return response;
    });
    this.devices.push(device);
    return Object.assign(device, { address });
  }

  /** The next request with a body sends its headers only. Gives a promise of that moment, and the call that sends the rest. */
  holdNextBody() {
    const held = (this.#held = {});
    const arrived = new Promise((resolve) => (held.onArrival = resolve));
    held.released = new Promise((resolve) => (held.release = resolve));
    return { arrived, release: () => ((this.#held = undefined), held.release()) };
  }

  #withSlowBody({ body, ...init }) {
    const { onArrival, released } = this.#held;
    this.#held = undefined;
    const pull = async (stream) => {
      onArrival();
      await released;
      stream.enqueue(Buffer.from(body));
      stream.close();
    };
    return { ...init, duplex: 'half', body: new ReadableStream({ pull }, { highWaterMark: 0 }) };
  }

  gain(kind, by, fields) {
    const holding = { kind, by, from: by?.id ?? by?.from, phase: this.phase, ...fields };
    this.holdings.push(holding);
    return holding;
  }

  /** For a browser that may just have been signed in to the owner's account. `parent` is the session that let it in. */
  async gainSession(by, browser, parent = by?.from) {
    const { body } = await browser.get('/api/session');
    if (body.user?.id !== this.owner.user.id) return undefined;
    const { id } = (await browser.get('/api/sessions')).body.sessions?.find(({ current }) => current) ?? {};
    const session = this.gain('session', by, {
      id,
      from: id,
      parent,
      via: body.via,
      browser,
      works: () => browser.isSignedIn(),
    });
    // No other session may make a network familiar.
    if (body.expires_in === undefined && !['reverse', 'paired'].includes(body.via)) {
      this.gain('familiar_network', session, { address: browser.address, works: () => false });
    }
    return session;
  }

  /** Mostly the newest, so that chains grow long. */
  pick(...kinds) {
    const some = this.holdings.filter(({ kind, spent }) => kinds.includes(kind) && !spent);
    return this.random.below(3) > 0 ? some.at(-1) : some[this.random.below(some.length || 1)];
  }

  /** Mostly the newest of those that may do the most. */
  pickBrowser() {
    const power = ({ via }) => ({ reverse: 0, qr: 1, paired: 2 })[via] ?? 3;
    const browsers = this.holdings
      .filter(({ browser, spent }) => browser && !spent)
      .sort((a, b) => power(a) - power(b));
    return this.random.below(4) > 0 ? browsers.at(-1) : browsers[this.random.below(browsers.length || 1)];
  }

  /** The token in the newest mail of that kind to the intruder, as its sender would make it. */
  async readMail(kind) {
    const links = await this.services.db.selectFrom('links').selectAll().where('kind', '=', kind).execute();
    const link = links.find(({ terms }) => terms.includes(this.email));
    return link && (await renewLink(this.services, kind, link.id, 3600_000))?.token;
  }
}
