import type { CodeView } from '@/lib/shared/api-types';
import type { Lifetime } from './lifetime';
import { asApiError, request } from './request';
import { backoffMs } from './retry';
import { readStream } from './stream';
import { isHidden, untilVisibilityChanges } from './visibility';

// Just over the longest hold that the server can be set to.
export const HELD_POLL_TIMEOUT_MS = 125_000;
const HIDDEN_POLL_MS = 2000;

export interface Watch<View> {
  /** The code's status route. */
  url: string;
  secret: string;
  /** Gets the same version again after a reconnect, and never an older one. A code that is gone is `expired`. */
  onView: (view: View) => void;
  onOffline: () => void;
}

/**
 * Follows a code until the lifetime ends or the code is gone: by its stream if that works, else by long polls. A hidden
 * page holds no connection, since over HTTP/1.1 all of a browser's tabs share six.
 */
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

  const poll = async (spell: Lifetime): Promise<void> => {
    const span = spell.child();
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
      // Proxies cut long polls short, so only a plain one that fails proves that we are offline.
      if (!mayHold && !spell.ended) {
        failures += 1;
        watch.onOffline();
      }
      mayHold = false;
      await spell.pause(backoffMs(failures, error));
    } finally {
      span.end();
    }
  };

  while (!lifetime.ended) {
    const spell = untilVisibilityChanges(lifetime);
    if (isHidden()) {
      mayHold = false;
      await poll(spell);
      await spell.pause(HIDDEN_POLL_MS);
      streaming = true;
    } else if (streaming) {
      streaming = await readStream(`${url}/events`, secret, spell, (data) => deliver(data as View));
      mayHold = false;
      if (streaming) await spell.pause(backoffMs(1));
    } else {
      await poll(spell);
    }
    spell.end();
  }
}
