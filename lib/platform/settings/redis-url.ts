import { decodeCredential } from './url-credentials';

export interface RedisNode {
  host: string;
  port: number;
}

export interface RedisAddress {
  mode: 'single' | 'sentinel' | 'cluster';
  nodes: [RedisNode, ...RedisNode[]];
  tls: boolean;
  /** The file of a private certificate authority, and its content. */
  caFile?: string;
  ca?: string;
  username?: string;
  password?: string;
  db: number;
  /** The name by which the sentinels know the primary. */
  group?: string;
  sentinelPassword?: string;
}

// Not a URL to the URL parser, which allows one host only.
const SHAPE = /^redis(s?)(?:\+(sentinel|cluster))?:\/\/(?:([^:@/]*)(?::(.*))?@)?([^/?@]+)\/?([^?]*)(?:\?(.*))?$/;

function parseNode(text: string, defaultPort: number): RedisNode {
  const { hostname, port } = new URL(`redis://${text}`);
  if (hostname === '' || port === '0') throw new Error('Not a server.');
  return { host: hostname.replace(/^\[|\]$/g, ''), port: Number(port || defaultPort) };
}

export function parseRedisUrl(url: string): RedisAddress | undefined {
  const [, tls, mode = 'single', username, password, hosts, path = '', query] = SHAPE.exec(url) ?? [];
  const parts = path.split('/').filter(Boolean);
  const group = mode === 'sentinel' ? parts.shift() : undefined;
  const db = Number(parts.join('/'));
  if (
    hosts === undefined ||
    !/^\d*$/.test(parts.join('/')) ||
    (mode === 'sentinel' && !group) ||
    (mode === 'single' && hosts.includes(','))
  ) {
    return undefined;
  }
  // This is no form, so a + is not a space.
  const parameters = new URLSearchParams(query?.replaceAll('+', '%2B'));
  try {
    return {
      mode: mode as RedisAddress['mode'],
      nodes: hosts
        .split(',')
        .map((host) => parseNode(host, mode === 'sentinel' ? 26379 : 6379)) as RedisAddress['nodes'],
      tls: tls === 's',
      caFile: parameters.get('ca_file') ?? undefined,
      username: username ? decodeCredential(username) : undefined,
      password: password ? decodeCredential(password) : undefined,
      db,
      group,
      sentinelPassword: parameters.get('sentinel_password') ?? undefined,
    };
  } catch {
    return undefined;
  }
}
