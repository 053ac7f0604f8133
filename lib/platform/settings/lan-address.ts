import { isIPv6 } from 'node:net';
import { type NetworkInterfaceInfo, networkInterfaces } from 'node:os';

type Interfaces = ReturnType<typeof networkInterfaces>;

export interface LanUrl {
  adapter: string;
  url: string;
}

const VIRTUAL_NAMES = [
  /^(docker|br-|bridge\d{3}|veth|virbr|vmnet|vmenet|vnic|vbox|lx[cd]|incus|cni|flannel|cali|podman)/i,
  /^(utun|tun|tap|wg|zt|feth|ppp|ipsec|ham\d)/i,
  /virtual|vmware|vpn|tunnel|wireguard|tailscale|zerotier|nordlynx|mullvad|hamachi|warp|loopback|\*/i,
];
// Tunnels have no hardware address. VirtualBox and VMware give theirs to adapters that Windows calls "Ethernet 2".
const VIRTUAL_HARDWARE = /^(00:00:00:00:00:00|0a:00:27|00:50:56:c0)/i;
const WIFI_NAME = /^(wi-?fi|wl|wireless|无线)/i;
const WIRED_NAME = /^(en|eth|以太网)/i;
const HOME_AND_OFFICE_RANGES = [/^192\.168\./, /^10\./, /^172\.(1[6-9]|2\d|3[01])\./];

/** Lower is better. No list of virtual adapters is complete, so the names of real ones count too. */
function rank(adapter: string, { address, mac }: NetworkInterfaceInfo): number {
  const range = HOME_AND_OFFICE_RANGES.findIndex((pattern) => pattern.test(address));
  const byRange = range === -1 ? HOME_AND_OFFICE_RANGES.length : range;
  if (VIRTUAL_NAMES.some((pattern) => pattern.test(adapter))) return 50 + byRange;
  if (WIFI_NAME.test(adapter)) return byRange;
  if (VIRTUAL_HARDWARE.test(mac)) return 40 + byRange;
  if (range === -1) return 30;
  return (WIRED_NAME.test(adapter) ? 10 : 20) + byRange;
}

export const urlOfHost = (host: string, port: number): URL | null =>
  URL.parse(`http://${isIPv6(host) ? `[${host}]` : host}:${port}`);

const originOf = (host: string, port: number): string => urlOfHost(host, port)?.origin ?? '';

const listensEverywhere = (host: string): boolean => ['http://0.0.0.0', 'http://[::]'].includes(originOf(host, 80));

/** The host and port at which a proxy on this machine reaches the server. */
export const localAddress = (host: string, port: number): string =>
  `${listensEverywhere(host) ? '127.0.0.1' : urlOfHost(host, port)?.hostname}:${port}`;

/** The URLs of a server that listens on every adapter. A phone most likely reaches the first. */
export function lanUrls(host: string, port: number, interfaces: Interfaces = networkInterfaces()): LanUrl[] {
  if (!listensEverywhere(host)) return [];
  return Object.entries(interfaces)
    .flatMap(([adapter, entries = []]) => entries.map((entry) => ({ ...entry, adapter, rank: rank(adapter, entry) })))
    .filter(({ family, internal, address }) => family === 'IPv4' && !internal && !address.startsWith('169.254.'))
    .sort((a, b) => a.rank - b.rank)
    .map(({ adapter, address }) => ({ adapter, url: originOf(address, port) }));
}

/** The URL at which a phone can most likely reach a server that listens on `host`. */
export function defaultPublicUrl(host: string, port: number, interfaces?: Interfaces): string {
  return lanUrls(host, port, interfaces)[0]?.url ?? originOf(listensEverywhere(host) ? '127.0.0.1' : host, port);
}
