import type { CodeView } from '@/lib/base/wire';
import type { Lifetime } from './lifetime';
import { asApiError, request } from './request';
import { backoffMs } from './retry';
import { readStream } from './stream';

// Just over the longest hold that the server can be set to.
const HELD_POLL_TIMEOUT_MS = 125_000;

export interface Watch<View> {
  /** The code's status route. */
  url: string;
  secret: string;
  /** Gets the same version again after a reconnect, and never an older one. A code that is gone is `expired`. */
  onView: (view: View) => void;
  onOffline: () => void;
}

/** Follows a code until the lifetime ends or the code is gone: by its stream if that works, else by held polls. */
export async function watchCode<View extends CodeView>(watch: Watch<View>, parent: Lifetime): Promise<void> {
  const { url, secret } = watch;
  const lifetime = parent.child();
  let version = 0;
  let streaming = true;
  let mayHold = false;
  let failures = 0;

  const deliver = (view: View): void => {
    if (lifetime.ended || view.version < version) return;
    version = view.version;
    if (view.state === 'expired') lifetime.end();
    watch.onView(view);
  };

  const poll = async (): Promise<void> => {
    const span = lifetime.child();
    span.on('offline', span.end);
    const options = { bearer: secret, lifetime: span, timeoutMs: mayHold ? HELD_POLL_TIMEOUT_MS : undefined };
    try {
      deliver(await request<View>('GET', mayHold ? `${url}?after=${version}` : url, options));
      // If the network was at fault and not the stream, the stream deserves another try.
      streaming = failures > 0;
      mayHold = true;
      failures = 0;
    } catch (thrown) {
      const error = asApiError(thrown);
      if (!error.isPassing) return deliver({ state: 'expired', version: version + 1, expires_in: 0 } as View);
      // Proxies cut held polls short, so only a plain one that fails proves that we are offline.
      if (!mayHold && !lifetime.ended) {
        failures += 1;
        watch.onOffline();
      }
      mayHold = false;
      await lifetime.pause(backoffMs(failures, error));
    } finally {
      span.end();
    }
  };

  while (!lifetime.ended) {
    if (streaming) {
      streaming = await readStream(`${url}/events`, secret, lifetime, (data) => deliver(data as View));
      mayHold = false;
      if (streaming) await lifetime.pause(backoffMs(1));
    } else {
      await poll();
    }
  }
}
