import { z } from 'zod';
import { doneBy, recordEvent } from '@/lib/core/events/record';
import { revoke } from '@/lib/core/revocation/revoke';
import { actionToUndo, undo, undoableBy, wasLetIn } from '@/lib/core/revocation/undo';
import { recentActivity } from '@/lib/core/session/activity';
import { authorize, may } from '@/lib/core/session/authorize';
import { clearSessionCookie } from '@/lib/core/session/cookie';
import { devicesOf } from '@/lib/core/session/devices';
import { asSession } from '@/lib/core/session/locks';
import { findActiveSession } from '@/lib/core/session/sessions';
import { findOpened, isInUndoWindow } from '@/lib/core/session/undo-window';
import { locatedAt } from '@/lib/core/session/view';
import { optionalName } from '@/lib/platform/base/names';
import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, json, noContent } from '@/lib/platform/http/respond';
import type { Devices } from '@/lib/shared/api-types';
import { Problem } from '@/lib/shared/problem';
import type { CurrentSession } from './authenticate';
import { revokeOthers } from './revoke-others';

export async function listDevices(call: Call<CurrentSession>): Promise<HttpResponse> {
  const { caller, services } = call;
  const sessions = await devicesOf(call, caller.user_id, caller.id);
  return json({ sessions, undoable: await undoableBy(services.db, caller) } satisfies Devices);
}

export async function undoDevice(call: Call<CurrentSession>): Promise<HttpResponse> {
  const { caller, services, params } = call;
  const opened = await findOpened(services.db, 'id', params.id ?? '');
  if (opened?.user_id !== caller.user_id || !wasLetIn(opened)) {
    throw new Problem('not_found', 'No QR code opened a session of this account with that id.');
  }
  if (!isInUndoWindow(opened)) {
    throw new Problem('expired', 'It is too late to undo that. Sign the device out instead.');
  }
  authorize(caller, actionToUndo(caller, opened), services.settings);
  return json({ taken_back: await undo(call, opened) });
}

const unknownDevice = (): Problem => new Problem('not_found', 'This account has no active session with that id.');

export const renameBody = z.object({
  name: optionalName.nullable().describe('Up to 64 characters. Empty or null removes the name'),
});

export async function renameDevice(call: Call<CurrentSession, z.output<typeof renameBody>>): Promise<HttpResponse> {
  const { caller, services, body } = call;
  const { id = '' } = call.params;
  if (id !== caller.id) authorize(caller, 'manage', services.settings);
  await asSession(services, caller, ({ db }) =>
    db
      .updateTable('sessions')
      .set({ name: body.name || null })
      .where((where) => where.and({ id, user_id: caller.user_id }))
      .execute(),
  );
  const renamed = (await devicesOf(call, caller.user_id, caller.id)).find((device) => device.id === id);
  if (!renamed) throw unknownDevice();
  return json(renamed);
}

export async function revokeDevice(call: Call<CurrentSession>): Promise<HttpResponse> {
  const { caller, services } = call;
  const { id = '' } = call.params;
  if (id !== caller.id) authorize(caller, 'manage', services.settings);
  await asSession(services, caller, async (stores) => {
    const named = await findActiveSession(stores.db, 'id', id);
    if (named?.user_id !== caller.user_id) throw unknownDevice();
    await revoke(stores, caller.user_id, { action: 'sign_out_device', sessionId: id });
    if (id === caller.id) return;
    const detail = { device: named.device, device_address: named.address };
    await recordEvent(stores, 'device_revoked', { ...doneBy(call, caller.user_id), detail });
  });
  if (id === caller.id) clearSessionCookie(call);
  return noContent();
}

export async function revokeOtherDevices(call: Call<CurrentSession>): Promise<HttpResponse> {
  const isOwner = may(call.caller, 'change_credentials', call.services.settings);
  await revokeOthers(call, { action: 'sign_out_others', isOwner, retryFrom: call.address }, (stores) =>
    recordEvent(stores, 'others_revoked', doneBy(call, call.caller.user_id)),
  );
  return noContent();
}

export async function listActivity(call: Call<CurrentSession>): Promise<HttpResponse> {
  const { user_id } = call.caller;
  const entries = await recentActivity(call.services.db, user_id);
  return json({ activity: entries.map((entry) => ({ ...entry, ...locatedAt(call, entry.address) })) });
}
