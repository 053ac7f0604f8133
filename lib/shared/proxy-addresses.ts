/** Each is a host and port, as the proxy reaches it. */
export interface ProxyAddresses {
  scanpass: string;
  site: string;
}

export type AddressFault = 'notAnAddress' | 'ownAddress';

const HOST_AND_PORT = /^([\w.-]+|\[[\da-f:.]+\]):\d+$/i;
// As a URL spells them.
const THIS_MACHINE = /^((.+\.)?localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\]|\[::ffff:7f\w\w:\w+\])$/;

interface Endpoint {
  host: string;
  port: number;
}

function endpointOf({ protocol, hostname, port }: URL): Endpoint {
  const host = hostname.replace(/\.$/, '');
  return {
    host: THIS_MACHINE.test(host) ? 'localhost' : host,
    port: Number(port || (protocol === 'https:' ? 443 : 80)),
  };
}

function parse(address: string): Endpoint | undefined {
  try {
    const endpoint = endpointOf(new URL(`http://${address}`));
    return HOST_AND_PORT.test(address) && endpoint.port > 0 ? endpoint : undefined;
  } catch {
    return undefined;
  }
}

/** With a site for an example, on a port that is not Scanpass's. */
export function sampleAddresses(scanpass: string): ProxyAddresses {
  return { scanpass, site: `127.0.0.1:${parse(scanpass)?.port === 8080 ? 8081 : 8080}` };
}

/** A proxy that sent its check to the site would take the site's 200 for a yes, and let everyone in. */
export function addressFaults(
  addresses: ProxyAddresses,
  publicUrl: string,
): Partial<Record<keyof ProxyAddresses, AddressFault>> {
  const [scanpass, site] = [parse(addresses.scanpass), parse(addresses.site)];
  if (!scanpass || !site) return { [scanpass ? 'site' : 'scanpass']: 'notAnAddress' };
  const published = endpointOf(new URL(publicUrl));
  const own = [scanpass, published];
  // The public host is then one more name for this machine.
  if (scanpass.host === 'localhost') own.push({ ...published, port: scanpass.port });
  return own.some(({ host, port }) => host === site.host && port === site.port) ? { site: 'ownAddress' } : {};
}
