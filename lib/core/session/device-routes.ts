import { secondsSince } from '@/lib/platform/base/time';
import { json, noContent } from '@/lib/platform/http/respond';
import { route } from '@/lib/platform/http/route';
import { findApp } from '@/lib/platform/settings/apps';
import { Problem } from '@/lib/shared/problem';
import type { DeviceView } from '@/lib/shared/wire';
import { recentActivity } from './activity';
import { requireAbility, requireSession } from './authenticate';
import { clearTicket } from './cookie';
import { revokeSessions } from './end';
import { endOtherSessions } from './remedy';
import { isLive } from './sessions';

export const listDevices = route(async (call) => {
  const current = await requireSession(call);
  const rows = await call.services.db
    .selectFrom('sessions')
    .selectAll()
    .where('user_id', '=', current.user_id)
    .where(isLive)
    .orderBy('created_at', 'desc')
    .execute();
  const sessions = rows.map((row): DeviceView => ({
    id: row.id,
    via: row.via,
    device: row.device,
    address: row.address,
    current: row.id === current.id,
    approved_by: row.parent_device,
    app: findApp(call.services.settings, row.client_id)?.name ?? row.client_id,
    created_seconds_ago: secondsSince(row.created_at),
    last_used_seconds_ago: secondsSince(row.last_used_at),
  }));
  return json({ sessions });
});

export const revokeDevice = route(async (call) => {
  const current = await requireSession(call);
  const { id = '' } = call.params;
  if (id !== current.id) requireAbility(current, 'manage');
  const ended = await revokeSessions(call.services.db, current.user_id, { only: id }, 'revoked');
  if (ended === 0) throw new Problem('not_found', 'This account has no live session with that id.');
  if (id === current.id) clearTicket(call);
  return noContent();
});

export const revokeOtherDevices = route(async (call) => {
  await endOtherSessions(call, await requireSession(call, 'manage'), 'revoked');
  return noContent();
});

export const listActivity = route(async (call) => {
  const { user_id } = await requireSession(call);
  return json({ activity: await recentActivity(call.services.db, user_id) });
});
