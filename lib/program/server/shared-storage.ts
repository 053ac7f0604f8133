// Before version 24, Node charges every promise in the process once for each AsyncLocalStorage, and Next makes many. That
// would be a quarter of a fast-lane request. Next takes the class from `globalThis`, so it gets one whose instances share a storage.
import { AsyncLocalStorage } from 'node:async_hooks';

const carrier = new AsyncLocalStorage<ReadonlyMap<object, unknown>>();

export class SharedStorage<Store> extends AsyncLocalStorage<Store | undefined> {
  override getStore(): Store | undefined {
    return carrier.getStore()?.get(this) as Store | undefined;
  }

  override run<Result, Args extends unknown[]>(
    store: Store | undefined,
    work: (...args: Args) => Result,
    ...args: Args
  ): Result {
    return carrier.run(this.#with(store), work, ...args);
  }

  override exit<Result, Args extends unknown[]>(work: (...args: Args) => Result, ...args: Args): Result {
    return this.run(undefined, work, ...args);
  }

  override enterWith(store: Store | undefined): void {
    carrier.enterWith(this.#with(store));
  }

  #with(store: Store | undefined): ReadonlyMap<object, unknown> {
    return new Map(carrier.getStore()).set(this, store);
  }
}

/** Call it before Next is loaded. */
export function shareNextsStorages(): void {
  if (Number.parseInt(process.versions.node) < 24) Object.assign(globalThis, { AsyncLocalStorage: SharedStorage });
}
