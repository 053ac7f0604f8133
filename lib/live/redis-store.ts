import type { Redis } from 'ioredis';
import { RateLimiterRedis } from 'rate-limiter-flexible';
import type { Log } from '@/lib/base/log';
import { unavailable } from '@/lib/base/problem';
import { Listeners } from './listeners';
import { createRedisConnection } from './redis-connection';
import type { Counter, CounterOptions, LiveRecord, LiveStore } from './store';

const PREFIX = 'scanpass:';
// One channel for every record, so a waiting screen costs Redis nothing.
const CHANGES = `${PREFIX}changes`;
const RESUBSCRIBE_DELAY_MS = 500;

// A value is "<version> <json>", so that the script compares versions without parsing JSON.
const SWAP = `
local stored = redis.call('GET', KEYS[1])
if not stored or string.match(stored, '^%d+') ~= ARGV[1] then return 'conflict' end
redis.call('SET', KEYS[1], ARGV[2], 'PX', ARGV[3])
redis.call('PUBLISH', '${CHANGES}', ARGV[4])
return 'swapped'`;

const encode = (record: LiveRecord): string => `${record.version} ${JSON.stringify(record)}`;

function failed(cause: unknown): never {
  throw unavailable('live store', cause);
}

export class RedisStore implements LiveStore {
  readonly #commands: Redis;
  readonly #subscriber: Redis;
  readonly #listeners = new Listeners();

  private constructor(url: string, log: Log) {
    this.#commands = createRedisConnection(url, log);
    this.#subscriber = createRedisConnection(url, log);
    this.#subscriber.on('message', (_channel: string, id: string) => this.#listeners.notify(id));
    this.#subscriber.on('ready', () => void this.#listen());
    this.#commands.on('ready', () => this.#listeners.notifyAll());
  }

  /** Resolves after the first attempt to connect, whatever its result: the store recovers by itself. */
  static async open(url: string, log: Log): Promise<RedisStore> {
    const store = new RedisStore(url, log);
    await Promise.allSettled([store.#commands.connect(), store.#subscriber.connect()]);
    return store;
  }

  async create(id: string, record: LiveRecord, lifetimeMs: number): Promise<boolean> {
    return (await this.#commands.set(PREFIX + id, encode(record), 'PX', lifetimeMs, 'NX').catch(failed)) === 'OK';
  }

  async read<R extends LiveRecord>(id: string): Promise<R | undefined> {
    const stored = await this.#commands.get(PREFIX + id).catch(failed);
    return stored === null ? undefined : (JSON.parse(stored.slice(stored.indexOf(' '))) as R);
  }

  async swap(id: string, record: LiveRecord, lifetimeMs: number): Promise<boolean> {
    const outcome = await this.#commands
      .eval(SWAP, 1, PREFIX + id, record.version - 1, encode(record), lifetimeMs, id)
      .catch(failed);
    return outcome === 'swapped';
  }

  subscribe(id: string, onHint: () => void): () => void {
    return this.#listeners.add(id, onHint);
  }

  counter(options: CounterOptions): Counter {
    return new RateLimiterRedis({ ...options, keyPrefix: PREFIX + options.keyPrefix, storeClient: this.#commands });
  }

  close(): Promise<void> {
    this.#commands.disconnect();
    this.#subscriber.disconnect();
    return Promise.resolve();
  }

  async #listen(): Promise<void> {
    try {
      await this.#subscriber.subscribe(CHANGES);
      // Whatever was published while we were not subscribed is lost, so everyone reads again.
      this.#listeners.notifyAll();
    } catch {
      if (this.#subscriber.status === 'ready') setTimeout(() => void this.#listen(), RESUBSCRIBE_DELAY_MS).unref();
    }
  }
}
