import { secondsSince } from '@/lib/platform/base/time';
import type { SessionRow } from '@/lib/platform/db/tables';
import type { RequestContext } from '@/lib/platform/http/context';
import { deviceOrApp } from '@/lib/platform/http/device';
import { findApp } from '@/lib/platform/settings/apps';
import type { Settings } from '@/lib/platform/settings/settings';
import type { DeviceView } from '@/lib/shared/api-types';
import { isActive } from './sessions';
import { expiresIn, locatedAt } from './view';

/** Also for a session that was stored as unknown: a migration cannot read the apps' names. */
export function namesOf(
  settings: Settings,
  row: Pick<SessionRow, 'device' | 'name' | 'client_id'>,
): Pick<DeviceView, 'device' | 'name'> {
  return { device: deviceOrApp(row.device, findApp(settings, row.client_id)?.name), name: row.name ?? undefined };
}

/** An account's active sessions, the newest first. */
export async function devicesOf(context: RequestContext, userId: string, currentId?: string): Promise<DeviceView[]> {
  const rows = await context.services.db
    .selectFrom('sessions')
    .selectAll()
    .where('user_id', '=', userId)
    .where(isActive())
    .orderBy('created_at', 'desc')
    .execute();
  const passkeys = await context.services.db
    .selectFrom('passkeys')
    .select(['id', 'name', 'added_by'])
    .where('user_id', '=', userId)
    .execute();
  return rows.map((row): DeviceView => ({
    id: row.id,
    via: row.via,
    ...namesOf(context.services.settings, row),
    address: row.address,
    current: row.id === currentId,
    approved_by: row.parent_device,
    app: findApp(context.services.settings, row.client_id)?.name ?? row.client_id,
    created_seconds_ago: secondsSince(row.created_at),
    last_used_seconds_ago: secondsSince(row.last_used_at),
    expires_in: expiresIn(row),
    passkeys: passkeys
      .filter(({ id, added_by }) => added_by === row.id || id === row.credential)
      .map(({ id, name }) => ({ id, name })),
    ...locatedAt(context, row.address),
  }));
}
