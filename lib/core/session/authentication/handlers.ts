import { clearSessionCookie } from '@/lib/core/session/cookie';
import { closeSession } from '@/lib/core/session/end';
import type { Session } from '@/lib/core/session/sessions';
import { sessionView } from '@/lib/core/session/view';
import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, json, noContent } from '@/lib/platform/http/respond';

export function showSession({ caller, services }: Call<Session>): HttpResponse {
  return json(sessionView(caller, services.settings));
}

export async function signOut(call: Call<Session | undefined>): Promise<HttpResponse> {
  if (call.caller) await closeSession(call.services, call.caller.id, 'signed_out');
  clearSessionCookie(call);
  return noContent();
}
