import { Redis } from 'ioredis';
import type { Log } from '@/lib/base/log';

const COMMAND_TIMEOUT_MS = 900;

/** A connection that fails a command at once when Redis is away, and keeps reconnecting by itself. */
export function createRedisConnection(url: string, log: Log): Redis {
  const connection = new Redis(url, {
    lazyConnect: true,
    connectTimeout: 2000,
    commandTimeout: COMMAND_TIMEOUT_MS,
    keepAlive: 10_000,
    // A command that was reported as failed must not run later.
    enableOfflineQueue: false,
    autoResendUnfulfilledCommands: false,
    maxRetriesPerRequest: 0,
    autoResubscribe: false,
    retryStrategy: (attempt) => Math.min(attempt * 50, 500),
  });

  let reported = false;
  connection.on('error', (err) => {
    if (!reported) log.error({ err }, 'Redis is not reachable; reconnecting');
    reported = true;
  });
  connection.on('ready', () => {
    if (reported) log.info('Redis is reachable again');
    reported = false;
  });
  return connection;
}
