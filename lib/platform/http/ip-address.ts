import { isIP, isIPv4 } from 'node:net';
import ipaddr from 'ipaddr.js';
import proxyAddr from 'proxy-addr';
import type { Settings } from '@/lib/platform/settings/settings';
import { isLocalUrl } from '@/lib/platform/settings/urls';
import type { HeaderReader } from './incoming';
import { peerOf } from './peer';

type Trust = Settings['TRUST_PROXY'];
type TrustTest = (address: string, hop: number) => boolean;

const UNKNOWN_ADDRESS = 'unknown';
const compiledRanges = new WeakMap<string[], TrustTest>();

function trustTest(trust: Trust): TrustTest {
  if (typeof trust === 'number') return (_address, hop) => hop < trust;
  const test = compiledRanges.get(trust) ?? proxyAddr.compile(trust);
  compiledRanges.set(trust, test);
  return test;
}

/** One spelling for each address. Some proxies add a port, and dual-stack sockets write IPv4 as IPv6. */
function canonical(text: string): string | undefined {
  if (isIPv4(text)) return text;
  const bare = text.replace(/^\[(.+)\](:\d+)?$/, '$1').replace(/^([\d.]+):\d+$/, '$1');
  return isIP(bare) && ipaddr.isValid(bare) ? ipaddr.process(bare).toString() : undefined;
}

/** Follows X-Forwarded-For back from the socket for as long as its writers are trusted. */
function trace(headers: HeaderReader, trust: Trust): { address: string; hops: number; unread: number } {
  const peer = peerOf(headers);
  const reported = peer.relay === 'named' ? (headers.get('x-forwarded-for') ?? '').split(',') : [];
  let address = canonical(peer.address);
  let hops = 0;
  while (address !== undefined && hops < reported.length && trustTest(trust)(address, hops)) {
    const next = canonical(reported.at(-1 - hops)?.trim() ?? '');
    if (next === undefined) break;
    address = next;
    hops += 1;
  }
  return { address: address ?? UNKNOWN_ADDRESS, hops, unread: reported.length - hops };
}

/** The socket's address, or the one that trusted proxies report. */
export function clientAddress(headers: HeaderReader, trust: Trust): string {
  return trace(headers, trust).address;
}

const CDN_HEADERS = ['cf-connecting-ip', 'true-client-ip', 'fastly-client-ip', 'fly-client-ip', 'x-azure-clientip'];

/** Anyone can send these, so they are never believed. But whoever forges one casts doubt only on themselves. */
function isContradictedByCdn(headers: HeaderReader, address: string): boolean {
  // CloudFront adds a port, also to an IPv6 address with no brackets.
  const named = [
    ...CDN_HEADERS.map((name) => headers.get(name)),
    headers.get('cloudfront-viewer-address')?.replace(/:\d+$/, ''),
  ];
  return named.some((visitor) => visitor && canonical(visitor.trim()) !== address);
}

/** True when `clientAddress` may be that of a proxy, and so the same for visitors anywhere. */
export function mayBeProxyAddress(
  headers: HeaderReader,
  { TRUST_PROXY, PUBLIC_URL, PORT }: Pick<Settings, 'TRUST_PROXY' | 'PUBLIC_URL' | 'PORT'>,
): boolean {
  const { address, hops, unread } = trace(headers, TRUST_PROXY);
  if (unread > 0 || address === UNKNOWN_ADDRESS || isContradictedByCdn(headers, address)) return true;
  const isLoopback = /^(127\.|::1$)/.test(address);
  // A tunnel ends on this machine, before the proxy.
  if (hops > 0) return isLoopback && !isLocalUrl(PUBLIC_URL);
  // Scanpass has no TLS of its own, so https means a proxy.
  if (peerOf(headers).relay === 'unnamed' || PUBLIC_URL.startsWith('https:')) return true;
  // The visitor asked for another port, and a program on this machine passed the request on.
  const askedPort = Number(/:(\d+)$/.exec(headers.get('host') ?? '')?.[1] ?? 80);
  return askedPort !== PORT && isLoopback;
}

/** Two devices on one LAN have different private addresses, so one that they share is a proxy's or a NAT's. */
export function isPrivateAddress(address: string): boolean {
  return (
    ipaddr.isValid(address) &&
    ['private', 'uniqueLocal', 'linkLocal', 'carrierGradeNat'].includes(ipaddr.parse(address).range())
  );
}

/** What one subscriber controls: an IPv4 address, or a whole IPv6 /64. */
export function rateLimitKeyOf(address: string): string {
  return address.includes(':') ? `${ipaddr.IPv6.networkAddressFromCIDR(`${address}/64`).toString()}/64` : address;
}

/** One public IPv4 address, one IPv6 /64, or one private /24. */
export function networkOf(address: string, publicUrl: string): string | undefined {
  if (address === UNKNOWN_ADDRESS) return undefined;
  const parsed = ipaddr.parse(address);
  if (parsed.range() === 'private') return ipaddr.IPv4.networkAddressFromCIDR(`${address}/24`).toString();
  if (parsed.range() !== 'loopback') return rateLimitKeyOf(address);
  // A browser on the server itself is on the server's network.
  const { hostname } = new URL(publicUrl);
  return isIPv4(hostname) && ipaddr.parse(hostname).range() === 'private' ? networkOf(hostname, publicUrl) : 'loopback';
}

/** The /32 that an IPv6 address is in. A carrier changes a subscriber's prefix, but within its own block. */
export function carrierBlockOf(address: string): string | undefined {
  return address.includes(':') ? ipaddr.IPv6.networkAddressFromCIDR(`${address}/32`).toString() : undefined;
}

export function onSameNetwork(first: string, second: string, publicUrl: string): boolean {
  const network = networkOf(first, publicUrl);
  return network !== undefined && network === networkOf(second, publicUrl);
}
