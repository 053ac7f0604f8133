import { defaultPublicUrl } from './lan-address';
import type { Settings } from './settings';

/** Our image sets this, and so does Podman. */
export const isInContainer = (): boolean => Boolean(process.env.container);

/** What is most likely wrong in a container. It is right on the host's network, so it stops nothing. */
export function containerFault({ HOST, PORT, PUBLIC_URL }: Settings): string | undefined {
  if (!isInContainer()) return undefined;
  if (/^(localhost|127\..*|::1)$/.test(HOST)) {
    return `HOST is ${HOST} in a container, so neither a published port nor another container reaches Scanpass. Leave HOST out.`;
  }
  if (PUBLIC_URL !== defaultPublicUrl(HOST, PORT)) return undefined;
  return `PUBLIC_URL is ${PUBLIC_URL}, an address in a container, which phones most likely cannot reach. Set it to the URL that they open.`;
}
