// Why a browser goes to a provider, and where it lands when that comes to nothing.

import { findSession } from '@/lib/core/session/authentication/authenticate';
import { type Call, queryOf } from '@/lib/platform/http/context';
import { maxAgeOf } from '@/lib/platform/http/page-links';
import { can } from '@/lib/shared/permissions';
import { Problem } from '@/lib/shared/problem';

export type Intent =
  | { kind: 'sign-in' }
  | { kind: 'invitation'; token: string }
  /** Re-authentication of the session that asked for it. */
  | { kind: 'check'; sessionId: string }
  /** Has the provider vouch again for the account of that session, with no new login. */
  | { kind: 'renew'; sessionId: string }
  /** Makes the provider one more credential of the account of that session. */
  | { kind: 'link'; sessionId: string };

export interface FlowRequest {
  intent: Intent;
  returnTo: string;
}

export type Failure = 'refused' | 'failed' | 'closed' | 'taken';

export const SIGN_IN: Intent = { kind: 'sign-in' };

/** Short enough to leave the flow's cookie within a browser's limit. */
const INVITATION_TOKEN = /^[\w-]{1,64}$/;

const invalid = (field: string, rule: string): Problem =>
  new Problem('invalid_request', `${field} ${rule}.`, { field });

/** Undefined for a check that this browser has no session for. */
export async function intentOf(call: Call): Promise<Intent | undefined> {
  const query = queryOf(call.request);
  const [token, check] = [query.get('invitation'), query.get('check')];
  if (token) {
    if (check) throw invalid('check', 'cannot be combined with invitation');
    if (!INVITATION_TOKEN.test(token)) throw invalid('invitation', "must be the token in an invitation's link");
    return { kind: 'invitation', token };
  }
  if (!check) {
    const renewing = query.get('renew') === '1' && (await findSession(call));
    return renewing ? { kind: 'renew', sessionId: renewing.id } : SIGN_IN;
  }
  if (check !== '1') throw invalid('check', 'must be 1, or left out');
  const session = await findSession(call);
  return session && can(session.via, 'approve') ? { kind: 'check', sessionId: session.id } : undefined;
}

/** How recent the login at the provider must be, in seconds. */
export function maxAgeFor({ intent, returnTo }: FlowRequest): number | undefined {
  if (intent.kind === 'renew') return undefined;
  return intent.kind === 'check' ? 0 : maxAgeOf(returnTo);
}

export function invitationPage(invitation: string, return_to: string, error?: Failure): string {
  return `/signup?${new URLSearchParams({ invitation, return_to, ...(error && { error }) })}`;
}

/** `returnTo` with the word of this check, in place of an earlier one's. The rest of it stays as it was spelled. */
export function pageAfterReauthentication(returnTo: string, passed: boolean): string {
  const [, page = '', query = '', fragment = ''] = /^([^?#]*)\??([^#]*)(.*)$/s.exec(returnTo) ?? [];
  const pairs = query.split('&').filter((pair) => pair !== '' && pair !== 'check=failed');
  if (!passed) pairs.push('check=failed');
  return page + (pairs.length > 0 ? `?${pairs.join('&')}` : '') + fragment;
}

export function pageAfterFailure({ intent, returnTo }: FlowRequest, error: Failure): string {
  if (intent.kind === 'check') return pageAfterReauthentication(returnTo, false);
  if (intent.kind === 'link') return `/account?link=${error}#ways`;
  // Under an invitation only a disabled account is shut out, and another try would not help it.
  if (intent.kind === 'invitation' && error !== 'closed') return invitationPage(intent.token, returnTo, error);
  return `/signin?${new URLSearchParams({ return_to: returnTo, error })}`;
}
