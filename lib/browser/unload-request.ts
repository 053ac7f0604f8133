import { isRecentEngine } from './browser-age';
import { request } from './request';

/** False where the browser forbids it, as Chromium does from version 80 while a page closes. */
function sendAndBlock(method: string, url: string, bearer: string): boolean {
  try {
    const blocking = new XMLHttpRequest();
    blocking.open(method, url, false);
    blocking.setRequestHeader('authorization', `Bearer ${bearer}`);
    blocking.send();
    return true;
  } catch {
    return false;
  }
}

/**
 * A request whose answer nobody waits for, and which must arrive even if its page is closing. Before version 81 Chromium
 * refuses `keepalive` together with `Authorization`, and other old engines ignore it.
 */
export function sendOnUnload(method: string, url: string, bearer: string, pageIsClosing: boolean): void {
  const keepsAlive = isRecentEngine() && 'keepalive' in Request.prototype;
  if (pageIsClosing && !keepsAlive && sendAndBlock(method, url, bearer)) return;
  request(method, url, { bearer, keepalive: keepsAlive || pageIsClosing }).catch(() => undefined);
}
