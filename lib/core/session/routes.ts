import { checkOrigin } from '@/lib/platform/http/origin';
import { json, noContent } from '@/lib/platform/http/respond';
import { route } from '@/lib/platform/http/route';
import { findSession, requireSession, unauthenticated } from './authenticate';
import { clearTicket } from './cookie';
import { closeSession } from './end';
import { sessionView } from './view';

export const showSession = route(async (call) => json(sessionView(await requireSession(call), call.services.settings)));

export const refreshSession = route(async (call) => {
  const { settings } = call.services;
  checkOrigin(call);
  const session = await findSession(call, 'nearly-due');
  if (!session) throw unauthenticated();
  return json(sessionView(session, settings));
});

export const signOut = route(async (call) => {
  checkOrigin(call);
  const session = await findSession(call);
  if (session) await closeSession(call.services.db, session.id, 'signed_out');
  clearTicket(call);
  return noContent();
});
