import { once } from 'node:events';
import type { Redis } from 'ioredis';
import { LRUCache } from 'lru-cache';
import { RateLimiterRedis } from 'rate-limiter-flexible';
import type { Log } from '@/lib/platform/base/log';
import { randomToken } from '@/lib/platform/base/tokens';
import type { RedisAddress } from '@/lib/platform/settings/redis-url';
import { unavailable } from '@/lib/shared/problem';
import { counterOver } from './counter';
import { Listeners } from './listeners';
import { type Connection, createConnections } from './redis-connection';
import { isReply, Outage, refusesDatabase } from './redis-outage';
import type { Counter, CounterOptions, EphemeralRecord, EphemeralStore } from './store';

const PREFIX = 'scanpass:';
// One channel for every record, so a waiting screen costs Redis nothing.
const CHANGES = `${PREFIX}changes`;
const RESUBSCRIBE_DELAY_MS = 500;
const FIRST_CONNECT_MS = 3000;
const RECENT_CHANGES = 2000;
const CHECK_LIFETIME_MS = 5000;

// A value is "<version> <json>", so that the script compares versions without parsing JSON. No record is version 0.
const WRITE_IF_VERSION_BETWEEN = `
local version = tonumber(string.match(redis.call('GET', KEYS[1]) or '0', '^%d+'))
if version < tonumber(ARGV[1]) or version > tonumber(ARGV[2]) then return 'conflict' end
redis.call('SET', KEYS[1], ARGV[3], 'PX', ARGV[4])
redis.call('PUBLISH', '${CHANGES}', ARGV[5] .. '\\n' .. ARGV[3])
return 'written'`;

const encode = (record: EphemeralRecord): string => `${record.version} ${JSON.stringify(record)}`;

const decode = (value: string): EphemeralRecord => JSON.parse(value.slice(value.indexOf(' '))) as EphemeralRecord;

export interface RedisWatchers {
  log: Log;
  onFailure: () => void;
}

export class RedisStore implements EphemeralStore {
  readonly #commands: Connection;
  readonly #subscriber: Redis;
  readonly #listeners = new Listeners();
  readonly #outages: { commands: Outage; subscriber: Outage };
  readonly #failed: (cause: unknown) => never;
  readonly #checks: Counter;
  readonly #recent = new LRUCache<string, string>({ max: RECENT_CHANGES });

  private constructor(address: RedisAddress, { log, onFailure }: RedisWatchers) {
    ({ commands: this.#commands, subscriber: this.#subscriber } = createConnections(address));
    this.#outages = { commands: new Outage(this.#commands, log), subscriber: new Outage(this.#subscriber, log) };
    this.#failed = (error) => {
      onFailure();
      // A cluster hides why its sockets failed. The subscriber meets the same servers, and does not.
      const causes = [error, this.#outages.commands.cause, this.#outages.subscriber.cause];
      throw unavailable('Redis store', causes.find(isReply) ?? causes.findLast(Boolean));
    };
    this.#checks = this.counter({ keyPrefix: 'check', points: 1, duration: CHECK_LIFETIME_MS / 1000 });
    this.#subscriber.on('message', (_channel: string, message: string) => this.#hear(message));
    this.#subscriber.on('ready', () => void this.#listen());
    this.onReady(() => this.#startAfresh());
  }

  /** Resolves after the first attempt to connect, whatever its result: the store recovers by itself. */
  static async open(address: RedisAddress, watchers: RedisWatchers): Promise<RedisStore> {
    const store = new RedisStore(address, watchers);
    const connecting = Promise.allSettled([store.#commands.connect(), store.#subscriber.connect()]);
    await Promise.race([connecting, once(AbortSignal.timeout(FIRST_CONNECT_MS), 'abort')]);
    return store;
  }

  get isConnected(): boolean {
    return this.#commands.status === 'ready';
  }

  /** The server's answer, if it does not let us into the database that the URL names. */
  get databaseRefusal(): Error | undefined {
    const { cause } = this.#outages.commands;
    return refusesDatabase(cause) && /^(ERR|NOPERM) /.test(cause?.message ?? '') ? cause : undefined;
  }

  /** False also when either cannot tell. */
  async sharesDataWith(other: RedisStore): Promise<boolean> {
    if (!this.isConnected || !other.isConnected) return false;
    const claim = [`check:${randomToken()}`, { version: 1 }, CHECK_LIFETIME_MS] as const;
    try {
      return (await this.create(...claim)) && !(await other.create(...claim));
    } catch {
      return false;
    }
  }

  onReady(listener: () => void): void {
    this.#commands.on('ready', listener);
  }

  async create(id: string, record: EphemeralRecord, lifetimeMs: number): Promise<boolean> {
    return (await this.#commands.set(PREFIX + id, encode(record), 'PX', lifetimeMs, 'NX').catch(this.#failed)) === 'OK';
  }

  async read<R extends EphemeralRecord>(id: string): Promise<R | undefined> {
    const stored = await this.#commands.get(PREFIX + id).catch(this.#failed);
    return stored === null ? undefined : (decode(stored) as R);
  }

  readCached<R extends EphemeralRecord>(id: string): R | undefined {
    const value = this.#recent.peek(id);
    return value === undefined ? value : (decode(value) as R);
  }

  remainingMs(id: string): Promise<number> {
    return this.#commands.pttl(PREFIX + id).catch(this.#failed);
  }

  swap(id: string, record: EphemeralRecord, lifetimeMs: number): Promise<boolean> {
    return this.#write(id, record, lifetimeMs, Math.max(1, record.version - 1), record.version - 1);
  }

  /** For a mirror, whose servers may have missed versions: writes over nothing, or over a version up to `highest`. */
  catchUp(id: string, record: EphemeralRecord, lifetimeMs: number, highest = record.version - 1): Promise<boolean> {
    return this.#write(id, record, lifetimeMs, 0, highest);
  }

  subscribe(id: string, onHint: (record?: EphemeralRecord) => void): () => void {
    return this.#listeners.add(id, onHint);
  }

  counter(options: CounterOptions): Counter {
    const keyPrefix = PREFIX + options.keyPrefix;
    return counterOver(new RateLimiterRedis({ ...options, keyPrefix, storeClient: this.#commands }), this.#failed);
  }

  async check(key = 'readiness'): Promise<void> {
    await this.catchUp(`check:record:${key}`, { version: 1 }, CHECK_LIFETIME_MS, 1);
    await this.#checks.take(key);
    await this.#subscriber.subscribe(CHANGES).catch(this.#failed);
  }

  close(): Promise<void> {
    this.#commands.disconnect();
    this.#subscriber.disconnect();
    return Promise.resolve();
  }

  async #write(
    id: string,
    record: EphemeralRecord,
    lifetimeMs: number,
    lowest: number,
    highest: number,
  ): Promise<boolean> {
    const writing = this.#commands.eval(
      WRITE_IF_VERSION_BETWEEN,
      1,
      PREFIX + id,
      lowest,
      highest,
      encode(record),
      lifetimeMs,
      id,
    );
    return (await writing.catch(this.#failed)) === 'written';
  }

  /** What was published while we were away is lost, and a new primary may have lost writes. So everyone reads again. */
  #startAfresh(): void {
    this.#recent.clear();
    this.#listeners.notifyAll();
  }

  #hear(message: string): void {
    const [id = '', value] = message.split('\n');
    if (value === undefined) return;
    this.#recent.set(id, value);
    if (this.#listeners.count(id) > 0) this.#listeners.notify(id, decode(value));
  }

  async #listen(): Promise<void> {
    try {
      await this.#subscriber.subscribe(CHANGES);
      this.#startAfresh();
    } catch {
      if (this.#subscriber.status === 'ready') setTimeout(() => void this.#listen(), RESUBSCRIBE_DELAY_MS).unref();
    }
  }
}
