import { doneBy, recordEvent } from '@/lib/core/events/record';
import { revoke } from '@/lib/core/revocation/revoke';
import { recentActivity } from '@/lib/core/session/activity';
import { authorize, may } from '@/lib/core/session/authorize';
import { clearSessionCookie } from '@/lib/core/session/cookie';
import { devicesOf } from '@/lib/core/session/devices';
import { asSession } from '@/lib/core/session/locks';
import { findActiveSession } from '@/lib/core/session/sessions';
import { locatedAt } from '@/lib/core/session/view';
import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, json, noContent } from '@/lib/platform/http/respond';
import { Problem } from '@/lib/shared/problem';
import type { CurrentSession } from './authenticate';
import { revokeOthers } from './revoke-others';

export async function listDevices(call: Call<CurrentSession>): Promise<HttpResponse> {
  return json({ sessions: await devicesOf(call, call.caller.user_id, call.caller.id) });
}

export async function revokeDevice(call: Call<CurrentSession>): Promise<HttpResponse> {
  const { caller, services } = call;
  const { id = '' } = call.params;
  if (id !== caller.id) authorize(caller, 'manage', services.settings);
  await asSession(services, caller, async (stores) => {
    const named = await findActiveSession(stores.db, 'id', id);
    if (named?.user_id !== caller.user_id) {
      throw new Problem('not_found', 'This account has no active session with that id.');
    }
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
