import { type FileHandle, open } from 'node:fs/promises';

const ignore = (): undefined => undefined;

/**
 * Puts SQLite's write-ahead log on the disk, which makes every commit in it last. SQLite would do so once for each commit,
 * and stop the event loop meanwhile. Here it happens on another thread, once for all the commits that are waiting.
 */
export class LogSyncer {
  #log?: FileHandle;
  #last: Promise<void> = Promise.resolve();
  #next?: Promise<void>;

  constructor(private readonly path: string) {}

  /** Resolves once everything committed before the call is on the disk. */
  sync(): Promise<void> {
    // A sync that has begun may have missed this commit, so it joins the next.
    this.#next ??= this.#last = this.#last.catch(ignore).then(async () => {
      this.#next = undefined;
      // SQLite takes no lock on this file, so a second handle releases none.
      this.#log ??= await open(this.path, 'r+');
      await this.#log.datasync();
    });
    return this.#next;
  }

  async close(): Promise<void> {
    await this.#last.catch(ignore);
    await this.#log?.close();
  }
}
