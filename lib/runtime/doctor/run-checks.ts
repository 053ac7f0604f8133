import { sql } from 'kysely';
import { merge } from '@/lib/platform/console-settings/merge';
import { applyStored } from '@/lib/platform/console-settings/stored-settings';
import type { Database } from '@/lib/platform/db/tables';
import { routeFetch } from '@/lib/platform/outbound/proxy-agents';
import type { Settings } from '@/lib/platform/settings/settings';
import { checkDatabase, openForChecks } from './check-database';
import { checkDeliveries, checkMail } from './check-deliveries';
import { checkOutbound } from './check-outbound';
import { checkPasskeys } from './check-passkeys';
import { checkPlaces } from './check-places';
import { checkPublicUrl } from './check-public-url';
import { checkRedises } from './check-redis';
import { checkScannerApp } from './check-scanner-app';
import { checkGroups, checkSettings } from './check-settings';
import { checkVisitors } from './check-visitors';
import { type Finding, ok, type ReadRows, warn } from './findings';

/** A database that is away, or older than a table, has no rows. */
export function readerOf(db: Database | undefined): ReadRows {
  return async <Row>(query: string) =>
    (
      await (db &&
        sql
          .raw<Row>(query)
          .execute(db)
          .catch(() => undefined))
    )?.rows ?? [];
}

/** Every check, in the order in which an operator should fix what they find. A server passes its own database. */
export async function runChecks(settings: Settings, serversDb?: Database): Promise<Finding[]> {
  const runner = serversDb ? 'server' : 'command';
  if (runner === 'command') await routeFetch(settings.outboundProxies);
  const opening = serversDb ? Promise.resolve(serversDb) : openForChecks(settings);
  const db = await opening.catch(() => undefined);
  const read = readerOf(db);
  try {
    if (db) await applyStored(db, settings).catch(() => undefined);
    else Object.assign(settings, merge(settings, []));
    const database = await checkDatabase(opening, settings, runner);
    return [
      ok('The settings are valid.'),
      // The server sets NODE_ENV itself, also for a trial.
      ...checkSettings(settings, runner === 'command' && process.env.NODE_ENV === 'production'),
      database,
      ...(await checkRedises(settings)),
      ...settings.storedWarnings.map(({ text }) => warn(text)),
      ...(database.level === 'fail' ? [] : await checkGroups(settings, read)),
      ...(settings.PROXIMITY === 'required'
        ? [ok('Every QR login needs both devices on one network (PROXIMITY).')]
        : []),
      ...(await checkPasskeys(settings, read)),
      ...(await checkMail(settings)),
      ...(await checkDeliveries(read)),
      ...checkPlaces(settings),
      ...(await checkOutbound(settings)),
      ...(await checkPublicUrl(settings, runner)),
      ...(await checkVisitors(settings, read)),
      ...(await checkScannerApp(settings)),
    ];
  } finally {
    if (!serversDb) await db?.destroy();
  }
}
