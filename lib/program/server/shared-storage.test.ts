import { AsyncLocalStorage } from 'node:async_hooks';
import { expect, test } from 'vitest';
import { sleep } from '@/lib/tooling/testing/processes';
import { SharedStorage } from './shared-storage';

test.for([AsyncLocalStorage, SharedStorage])('%o keeps overlapping requests and storages apart', async (Storage) => {
  const [outer, inner] = [new Storage(), new Storage()];
  const both = () => [outer.getStore(), inner.getStore()];
  const request = (name, delayMs) =>
    outer.run(name, async () => {
      const [nested, later] = await inner.run(1, (ms) => sleep(ms).then(() => [both(), Storage.snapshot()]), delayMs);
      return [nested, both(), later(both), later(() => outer.exit(both))];
    });

  expect(await Promise.all([request('a', 20), request('b', 1)])).toEqual(
    ['a', 'b'].map((name) => [
      [name, 1],
      [name, undefined],
      [name, 1],
      [undefined, 1],
    ]),
  );
  expect(both()).toEqual([undefined, undefined]);
});
