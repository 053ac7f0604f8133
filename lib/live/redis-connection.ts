import { Cluster, Redis, type RedisOptions } from 'ioredis';
import type { Log } from '@/lib/base/log';
import type { RedisAddress } from '@/lib/settings/redis-url';

// Short enough that a request which meets a hung server is answered within 2 s.
const TIMEOUT_MS = 900;

export type Connection = Redis | Cluster;

const retryDelayMs = (attempt: number): number => Math.min(attempt * 50, 500);

function credentials({ tls, username, password }: RedisAddress): Pick<RedisOptions, 'tls' | 'username' | 'password'> {
  return { tls: tls ? {} : undefined, username, password };
}

/** Fails a command at once while the server is away, and keeps reconnecting by itself. */
function connectToServer(address: RedisAddress): Redis {
  const { mode, nodes, db, group, sentinelPassword, tls } = address;
  const sentinel = {
    sentinels: nodes,
    name: group,
    sentinelPassword,
    sentinelCommandTimeout: TIMEOUT_MS,
    sentinelRetryStrategy: retryDelayMs,
    failoverDetector: true,
    enableTLSForSentinelMode: tls,
    sentinelTLS: tls ? {} : undefined,
  };
  return new Redis({
    ...credentials(address),
    ...(mode === 'sentinel' ? sentinel : nodes[0]),
    db,
    lazyConnect: true,
    connectTimeout: 2000,
    commandTimeout: TIMEOUT_MS,
    // Dropping a silent connection makes later commands fail at once, instead of each waiting in turn.
    socketTimeout: TIMEOUT_MS,
    keepAlive: 10_000,
    // A command that was reported as failed must not be sent later.
    enableOfflineQueue: false,
    autoResendUnfulfilledCommands: false,
    maxRetriesPerRequest: 0,
    autoResubscribe: false,
    retryStrategy: retryDelayMs,
    reconnectOnError: ({ message }) => message.startsWith('READONLY'),
  });
}

function connectToCluster(address: RedisAddress): Cluster {
  return new Cluster(address.nodes, {
    lazyConnect: true,
    enableOfflineQueue: false,
    clusterRetryStrategy: retryDelayMs,
    maxRedirections: 4,
    redisOptions: { ...credentials(address), connectTimeout: 2000, commandTimeout: TIMEOUT_MS, keepAlive: 10_000 },
  });
}

function logOutages(connection: Connection, log: Log): void {
  let reported = false;
  connection.on('error', (err: Error) => {
    if (!reported) log.error({ err }, 'Redis is not reachable; reconnecting');
    reported = true;
  });
  connection.on('ready', () => {
    if (reported) log.info('Redis is reachable again');
    reported = false;
  });
}

export function createConnections(address: RedisAddress, log: Log): { commands: Connection; subscriber: Redis } {
  const commands = address.mode === 'cluster' ? connectToCluster(address) : connectToServer(address);
  // A cluster passes every message to every node, so any one will do, and the next when it fails.
  const subscriber = connectToServer(address);
  let turn = 0;
  if (address.mode === 'cluster') {
    subscriber.on('reconnecting', () =>
      Object.assign(subscriber.options, address.nodes[++turn % address.nodes.length]),
    );
  }
  for (const connection of [commands, subscriber]) logOutages(connection, log);
  return { commands, subscriber };
}
