// Each kind of proxy passes on the other kind's headers as the visitor wrote them. So each has its route, and no fallback.

import { entryProblem } from '@/lib/core/access/policy';
import { traceRefusal } from '@/lib/core/access/refusals';
import { isNewUse, recordLastUse } from '@/lib/core/session/last-use';
import { unauthenticated } from '@/lib/core/session/locks';
import { type Call, queryOf } from '@/lib/platform/http/context';
import { type HttpResponse, problemResponse, seeOther } from '@/lib/platform/http/respond';
import { Problem } from '@/lib/shared/problem';
import { findIdentity, identityHeaders, verdictOn } from './identity';
import { forwardingPage, toPage } from './pages';
import type { Verdict } from './protocol';
import { encodeReturnPath, RESERVED_PATH } from './return-path';
import { readGateCookie } from './session-cookie';
import { sharedHostProblem, withoutOwnCookies } from './shared-host';
import { requireSite, type Site } from './sites';

/** `start` is where a browser goes next: to sign in, or to be told why it may not enter. */
type Refuse = (call: Call, verdict: Verdict, site: Site, start: string) => HttpResponse;

const refuseByStatus: Refuse = (_, verdict, { app }, start) => {
  const answer = problemResponse(verdict === 'signed_out' ? unauthenticated() : entryProblem('not_allowed', app));
  answer.headers.location = start;
  return answer;
};

/** The visitor gets this very answer. A script can make no use of a login page. */
const refuseVisitor: Refuse = (call, verdict, site, start) => {
  if (!call.headers.get('accept')?.includes('text/html')) return refuseByStatus(call, verdict, site, start);
  return verdict === 'signed_out' ? { ...seeOther(start), status: 302 } : forwardingPage(call, site, start);
};

/** The proxy says so in the check's own query, which a visitor cannot write as they could a header. */
const stripsCookies = ({ request }: Call): boolean => queryOf(request).get('strip_cookies') === '1';

async function refuseSharedHost(call: Call, site: Site, problem: Problem): Promise<HttpResponse> {
  await traceRefusal(call, { reason: 'shared_host', app: site.app, given: site.origin });
  const answer = problemResponse(problem);
  // nginx drops the body, so this leads to a page with the cause.
  Object.assign(answer.headers, toPage(call, 'stopped', site, { why: 'shared_host' }).headers);
  return answer;
}

async function check(call: Call, origin: string, target: string, refuse: Refuse): Promise<HttpResponse> {
  const site = requireSite(call.services.settings, origin);
  const problem = !stripsCookies(call) && sharedHostProblem(call.services.settings, site);
  if (problem) return refuseSharedHost(call, site, problem);
  const gateCookie = readGateCookie(call, site);
  const identity = gateCookie && (await findIdentity(call.services, gateCookie));
  const verdict = identity ? verdictOn(call.services.settings, site.app, gateCookie, identity) : 'signed_out';
  if (identity && verdict === 'passed') {
    // With no IP address: this request's peer is the proxy.
    const session = { id: gateCookie.sessionId, last_used_at: identity.last_used_at, address: identity.address };
    if (isNewUse(session)) await recordLastUse(call.services, session);
    return {
      status: 200,
      headers: Object.assign(identityHeaders(call.services.settings.config, identity), { 'cache-control': 'no-store' }),
    };
  }
  if (target.startsWith(RESERVED_PATH)) {
    // A redirect would come back here for ever.
    throw new Problem('forbidden', `The proxy must send ${RESERVED_PATH} to Scanpass itself, with no check.`);
  }
  const query = new URLSearchParams({ site: site.origin, to: encodeReturnPath(target) });
  return refuse(call, verdict, site, `${site.origin}${RESERVED_PATH}start?${query}`);
}

export async function checkForNginx(call: Call): Promise<HttpResponse> {
  const [, origin, target = ''] = /^(\w+:\/\/[^/]+)(.*)$/.exec(call.headers.get('x-original-url') ?? '') ?? [];
  if (!origin) throw new Problem('forbidden', 'The proxy must give the full URL in X-Original-URL.');
  const answer = await check(call, origin, target, refuseByStatus);
  if (answer.status === 200 && stripsCookies(call)) {
    // nginx has no way to remove every match from a header.
    answer.headers['site-cookie'] = withoutOwnCookies(call.headers.get('cookie') ?? '');
  }
  return answer;
}

export function checkForwarded(call: Call): Promise<HttpResponse> {
  const { headers } = call;
  const [scheme, host] = [headers.get('x-forwarded-proto'), headers.get('x-forwarded-host')];
  if (!scheme || !host) throw new Problem('forbidden', 'The proxy must set X-Forwarded-Proto and X-Forwarded-Host.');
  // Traefik names a WebSocket's scheme as ws or wss.
  const origin = `${scheme.replace(/^ws/, 'http')}://${host}`;
  return check(call, origin, headers.get('x-forwarded-uri') ?? '/', refuseVisitor);
}

/** These routes throw `forbidden` only at a proxy that is set up wrongly. Only its visitors would see that. */
export function tracingProxyFaults(handle: (call: Call) => Promise<HttpResponse>): typeof handle {
  return async (call) => {
    try {
      return await handle(call);
    } catch (error) {
      if (error instanceof Problem && error.code === 'forbidden') {
        await traceRefusal(call, { reason: 'proxy', given: error.message });
      }
      throw error;
    }
  };
}
