import type { IncomingMessage } from 'node:http';
import { isIP, isIPv4 } from 'node:net';
import ipaddr from 'ipaddr.js';
import proxyAddr from 'proxy-addr';
import type { Settings } from '@/lib/settings/settings';
import { peerAddress } from './peer';
import type { HeaderReader } from './incoming';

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

/** The socket's address, or the one that trusted proxies report. */
export function clientAddress(headers: HeaderReader, trust: Trust): string {
  const peer = peerAddress(headers);
  if (peer === undefined) return UNKNOWN_ADDRESS;
  const forwarded = trust === 0 ? null : headers.get('x-forwarded-for');
  const message = { headers: { 'x-forwarded-for': forwarded }, socket: { remoteAddress: peer } };
  const reported = forwarded === null ? peer : proxyAddr(message as unknown as IncomingMessage, trustTest(trust));
  return canonical(reported) ?? canonical(peer) ?? UNKNOWN_ADDRESS;
}

/** What one subscriber controls: an IPv4 address, or a whole IPv6 /64. */
export function subscriberOf(address: string): string {
  return address.includes(':') ? `${ipaddr.IPv6.networkAddressFromCIDR(`${address}/64`).toString()}/64` : address;
}

function networkOf(address: string, publicUrl: string): string {
  const parsed = ipaddr.parse(address);
  if (parsed.range() === 'private') return ipaddr.IPv4.networkAddressFromCIDR(`${address}/24`).toString();
  if (parsed.range() !== 'loopback') return subscriberOf(address);
  // A browser on the server itself is on the server's network.
  const { hostname } = new URL(publicUrl);
  return isIPv4(hostname) && ipaddr.parse(hostname).range() === 'private' ? networkOf(hostname, publicUrl) : 'loopback';
}

/** True behind one public IPv4 address, in one IPv6 /64, or in one private /24. */
export function onSameNetwork(first: string, second: string, publicUrl: string): boolean {
  if (first === UNKNOWN_ADDRESS || second === UNKNOWN_ADDRESS) return false;
  return networkOf(first, publicUrl) === networkOf(second, publicUrl);
}
