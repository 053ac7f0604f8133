import { checkEntry } from '@/lib/core/access/entry';
import { noteLogin } from '@/lib/core/access/last-login';
import { renewalPath } from '@/lib/core/groups/lapsed-groups';
import { cookieAgeOf } from '@/lib/core/session/cookie';
import type { Session } from '@/lib/core/session/sessions';
import { hashToken, randomToken } from '@/lib/platform/base/tokens';
import { type Call, queryOf } from '@/lib/platform/http/context';
import { rateLimitKeyOf } from '@/lib/platform/http/ip-address';
import { type HttpResponse, seeOther } from '@/lib/platform/http/respond';
import { findIdentity } from './identity';
import { notAllowedPage, stoppedPage, toPage } from './pages';
import { type LoginTicket, redeem, TICKET_LIFETIME_MS, type TicketFault } from './protocol';
import { RESERVED_PATH, savedReturnPath, saveReturnPath } from './return-path';
import { setGateCookie } from './session-cookie';
import { sharedHostProblem } from './shared-host';
import { requireSite, sitesAtHost } from './sites';
import { isStateHash, setStateCookie, stateHashes } from './state-cookie';

const idOf = (code: string): string => `gate:${hashToken(code)}`;

/** On the guarded host. */
export async function start(call: Call): Promise<HttpResponse> {
  const query = queryOf(call.request);
  const sites = sitesAtHost(call);
  const site = sites.find(({ origin }) => origin === query.get('site')) ?? sites[0];
  const target = await saveReturnPath(call, query.get('to') ?? '');
  return toPage(call, 'enter', site, { state: setStateCookie(call, site.origin), ...target });
}

/** On Scanpass's own host, where the session's cookie is. */
export async function enter(call: Call<Session | undefined>): Promise<HttpResponse> {
  const { services, caller: session } = call;
  const query = queryOf(call.request);
  const site = requireSite(services.settings, query.get('site'));
  const stateHash = query.get('state') ?? '';
  // The site starts the login anew.
  if (!isStateHash(stateHash)) return seeOther(`${site.origin}/`);

  const here = `/gate/enter?${query}`;
  const login = `/login?${new URLSearchParams({ client_id: site.app.client_id, return_to: here })}`;
  if (!session) return seeOther(login);
  const denial = await checkEntry(call, site.app, session);
  if (denial?.next === 'renew') return seeOther(renewalPath(denial.providerId, here));
  if (denial?.next === 'sign_in') return seeOther(`${login}&prompt=login`);
  if (denial) return notAllowedPage(call, site, session.user.nick, `${login}&prompt=login`);
  await services.limits.charge('authorizationsByAddress', rateLimitKeyOf(call.address));
  const code = randomToken();
  const ticket: LoginTicket = {
    version: 1,
    state: 'waiting',
    pass: { sessionId: session.id, generation: session.generation },
    expiresAt: session.expires_at,
    origin: site.origin,
    target: await savedReturnPath(call, query),
    stateHash,
  };
  await services.ephemeral.create(idOf(code), ticket, TICKET_LIFETIME_MS);
  return seeOther(`${site.origin}${RESERVED_PATH}callback?code=${code}`);
}

/** On the guarded host again. A failure ends on a page: starting over unasked would loop where cookies are blocked. */
export async function callback(call: Call): Promise<HttpResponse> {
  const { ephemeral } = call.services;
  const sites = sitesAtHost(call);
  const id = idOf(queryOf(call.request).get('code') ?? '');
  const ticket = await ephemeral.read<LoginTicket>(id);
  const site = sites.find(({ origin }) => origin === ticket?.origin) ?? sites[0];
  const stop = (why: TicketFault): HttpResponse => toPage(call, 'stopped', site, { why });
  if (!ticket) return stop('expired');

  const redeemed = redeem(ticket, site.origin, stateHashes(call, site.origin));
  if (typeof redeemed === 'string') return stop(redeemed);
  const identity = await findIdentity(call.services, redeemed.pass);
  if (!identity || !(await ephemeral.swap(id, redeemed, TICKET_LIFETIME_MS))) return stop('expired');
  await noteLogin(call.services, site.app);
  setGateCookie(call, site, redeemed.pass, cookieAgeOf({ expires_at: redeemed.expiresAt }));
  return seeOther(site.origin + redeemed.target);
}

export function showStopped(call: Call): HttpResponse {
  const query = queryOf(call.request);
  const site = requireSite(call.services.settings, query.get('site'));
  const problem = query.get('why') === 'shared_host' && sharedHostProblem(call.services.settings, site);
  if (problem) throw problem;
  return stoppedPage(call, site, query.get('why') === 'other_browser' ? 'other_browser' : 'expired');
}
