import { isIPv6 } from 'node:net';
import { networkInterfaces } from 'node:os';

type Interfaces = ReturnType<typeof networkInterfaces>;

const VIRTUAL_INTERFACE = /^(docker|br-|veth|virbr|vmnet|vbox|utun|tun|tap|wg|tailscale|zt|cni|podman)|virtual|vmware/i;
const HOME_AND_OFFICE_RANGES = [/^192\.168\./, /^10\./, /^172\.(1[6-9]|2\d|3[01])\./];

/** Lower is better: a phone shares the Wi-Fi, never a container bridge or a VPN. */
function rank(name: string, address: string): number {
  const range = HOME_AND_OFFICE_RANGES.findIndex((pattern) => pattern.test(address));
  return (VIRTUAL_INTERFACE.test(name) ? 10 : 0) + (range === -1 ? HOME_AND_OFFICE_RANGES.length : range);
}

function lanAddress(interfaces: Interfaces): string | undefined {
  return Object.entries(interfaces)
    .flatMap(([name, entries = []]) => entries.map((entry) => ({ ...entry, rank: rank(name, entry.address) })))
    .filter(({ family, internal, address }) => family === 'IPv4' && !internal && !address.startsWith('169.254.'))
    .sort((a, b) => a.rank - b.rank)[0]?.address;
}

/** The address at which a phone can most likely reach a server that listens on `host`. */
export function defaultPublicUrl(host: string, port: number, interfaces: Interfaces = networkInterfaces()): string {
  const reachable = host === '0.0.0.0' || host === '::' ? (lanAddress(interfaces) ?? '127.0.0.1') : host;
  return new URL(`http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${port}`).origin;
}
