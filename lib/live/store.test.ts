import { randomUUID } from 'node:crypto';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { createLog } from '@/lib/base/log';
import { sleep, until } from '@/lib/testing/processes';
import { hasRedis, startRedis } from '@/lib/testing/redis';
import { MemoryStore } from './memory-store';
import { RedisStore } from './redis-store';

const log = createLog('silent');
const eventually = (check) => vi.waitFor(check, { timeout: 20_000 });

/** Each gives two handles on one store, as two processes would have. */
const BACKENDS = {
  memory: async () => {
    const store = new MemoryStore();
    return { stores: [store, store], servers: [] };
  },
  redis: async () => {
    const redis = await startRedis();
    return { stores: [await RedisStore.open(redis.url, log), await RedisStore.open(redis.url, log)], servers: [redis] };
  },
};

describe.for(Object.keys(BACKENDS))('the live store contract: %s', (name) => {
  const contract = test.skipIf(name !== 'memory' && !hasRedis);
  let here, there, servers;
  beforeAll(async () => {
    if (name !== 'memory' && !hasRedis) return;
    const backend = await BACKENDS[name]();
    [here, there] = backend.stores;
    servers = backend.servers;
  });
  afterAll(async () => {
    await Promise.all([here?.close(), there?.close()]);
    await Promise.all(servers?.map((server) => server.dispose()) ?? []);
  });

  const created = async (lifetimeMs = 60_000) => {
    const id = randomUUID();
    expect(await here.create(id, { version: 1 }, lifetimeMs)).toBe(true);
    return id;
  };

  contract('reads back what was created, and nothing for an unknown id', async () => {
    const record = { version: 1, text: '梅 🌸 "quoted" \n', nested: { list: [1, null] } };
    await here.create('round trip', record, 60_000);
    expect(await there.read('round trip')).toEqual(record);
    expect(await there.read('unknown')).toBeUndefined();
  });

  contract('refuses to create over a live record', async () => {
    const id = await created();
    expect(await there.create(id, { version: 1, other: true }, 60_000)).toBe(false);
    expect(await here.read(id)).toEqual({ version: 1 });
  });

  contract('swaps only onto the version just before', async () => {
    const id = await created();
    expect(await there.swap(id, { version: 1 }, 60_000)).toBe(false);
    expect(await there.swap(id, { version: 3 }, 60_000)).toBe(false);
    expect(await there.swap('unknown', { version: 2 }, 60_000)).toBe(false);
    for (let version = 2; version <= 12; version++) expect(await there.swap(id, { version }, 60_000)).toBe(true);
    expect(await here.swap(id, { version: 2 }, 60_000)).toBe(false);
    expect(await here.read(id)).toEqual({ version: 12 });
  });

  contract('lets exactly one of 20 racing swaps win', async () => {
    const id = await created();
    const results = await Promise.all(
      Array.from({ length: 20 }, (_, racer) => (racer % 2 ? here : there).swap(id, { version: 2, racer }, 60_000)),
    );
    expect(results.filter(Boolean)).toHaveLength(1);
    expect(await here.read(id)).toEqual({ version: 2, racer: results.indexOf(true) });
  });

  contract('forgets a record after its lifetime, which a swap sets anew', async () => {
    const [short, extended] = [await created(1000), await created(1000)];
    await here.swap(extended, { version: 2 }, 60_000);
    await sleep(1100);
    expect(await there.read(short)).toBeUndefined();
    expect(await there.swap(short, { version: 2 }, 60_000)).toBe(false);
    expect(await there.create(short, { version: 1 }, 60_000)).toBe(true);
    expect(await there.read(extended)).toEqual({ version: 2 });
  });

  contract('tells the subscribers of that record alone, until they stop', async () => {
    const [id, otherId] = [await created(), await created()];
    const [listener, stopped, bystander] = [vi.fn(), vi.fn(), vi.fn()];
    there.subscribe(id, listener);
    there.subscribe(id, stopped)();
    there.subscribe(otherId, bystander);
    await here.swap(id, { version: 2 }, 60_000);
    await eventually(() => expect(listener).toHaveBeenCalled());
    expect(stopped).not.toHaveBeenCalled();
    expect(bystander).not.toHaveBeenCalled();
  });

  contract('counts up to a limit', async () => {
    const counter = here.counter({ keyPrefix: 'test', points: 2, duration: 60 });
    await counter.consume('a');
    await counter.consume('a');
    await counter.reward('a');
    await counter.consume('a');
    await expect(counter.consume('a')).rejects.toMatchObject({ remainingPoints: 0 });
    await expect(counter.consume('b')).resolves.toMatchObject({ remainingPoints: 1 });
  });
});

describe.skipIf(!hasRedis)('the Redis store', () => {
  async function open() {
    const redis = await startRedis();
    const store = await RedisStore.open(redis.url, log);
    onTestFinished(() => store.close().then(redis.dispose));
    return { redis, store };
  }

  test('holds one subscriber, however many screens wait', async () => {
    const { redis, store } = await open();
    for (let screen = 0; screen < 500; screen++) store.subscribe(`code ${screen}`, () => undefined);
    const admin = new Redis(redis.url);
    onTestFinished(() => admin.disconnect());
    await eventually(async () => expect((await admin.client('LIST', 'TYPE', 'pubsub')).trim()).toMatch(/^id=[^\n]+$/));
  });

  test('is unavailable while Redis is away, then recovers and has everyone read again', async () => {
    const { redis, store } = await open();
    await redis.kill();
    await expect(store.read('a')).rejects.toMatchObject({ code: 'unavailable' });
    const listener = vi.fn();
    store.subscribe('a', listener);
    await redis.start();
    await until('the store', () => store.create('a', { version: 1 }, 60_000).catch(() => false));
    await eventually(() => expect(listener).toHaveBeenCalled());
  });
});
