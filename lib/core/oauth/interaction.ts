// An app's request that has stopped for its user: where the browser goes, and what its return proves.
import { decodeJwt } from 'jose';
import type { Interaction, InteractionResults } from 'oidc-provider';
import { renewalPath } from '@/lib/core/groups/lapsed-groups';
import { loginOf } from '@/lib/core/oauth/tokens/grants';
import { authTimeOf, type Session } from '@/lib/core/session/sessions';
import { PROVIDER_TIME_ERROR_MS } from '@/lib/platform/base/clock';

type Params = Partial<Record<'client_id' | 'redirect_uri' | 'prompt' | 'max_age' | 'id_token_hint', string>>;

/** How old a login the app accepts, in seconds. 0 asks for a new one. */
function maxAgeAskedBy({ prompt, max_age }: Params): number | undefined {
  if (prompt?.split(' ').includes('login')) return 0;
  return max_age === undefined ? undefined : Number(max_age);
}

/** It names the app, so that there is a way back even when the request itself has expired. */
export function resumePath({ uid, params }: Interaction): string {
  const { client_id = '', redirect_uri = '' }: Params = params;
  const query = new URLSearchParams({ client_id, redirect_uri });
  const maxAge = maxAgeAskedBy(params);
  if (maxAge !== undefined) query.set('max_age', String(maxAge));
  return `/oauth/authorize/${uid}?${query}`;
}

export function loginPath(interaction: Interaction): string {
  const { params, session } = interaction;
  const query = new URLSearchParams({ client_id: String(params.client_id), return_to: resumePath(interaction) });
  // Someone is signed in, yet the app wants a login: a fresh one, or one by someone else.
  if (session) query.set('prompt', 'login');
  return `/login?${query}`;
}

export function pageFor(interaction: Interaction): string {
  const { prompt, params } = interaction;
  if (prompt.name === 'login') return loginPath(interaction);
  if (prompt.name === 'renewal') return renewalPath(String(prompt.details.providerId), resumePath(interaction));
  if (prompt.name !== 'email') return `${resumePath(interaction)}&choose`;
  return `/email?${new URLSearchParams({ client_id: String(params.client_id), return_to: resumePath(interaction) })}`;
}

function isFreshEnough({ params, prompt, iat, session: earlier }: Interaction, session: Session): boolean {
  if (prompt.name === 'login' && earlier?.uid === session.id) return false;
  const maxAge = maxAgeAskedBy(params);
  // These come after the new login that the app asked for.
  if (['email', 'renewal'].includes(prompt.name) && earlier?.uid === session.id && maxAge === 0) return true;
  if (maxAge === undefined || (maxAge > 0 && Date.now() - authTimeOf(session) <= maxAge * 1000)) return true;
  const askedAt = Number(prompt.details.askedAt ?? iat * 1000);
  const skewMs = session.via === 'provider' ? PROVIDER_TIME_ERROR_MS : 0;
  return session.created_at >= askedAt && authTimeOf(session) >= askedAt - skewMs;
}

/** What to tell oidc-provider. With nothing, it asks the user again. */
export function resultOf(interaction: Interaction, session: Session | undefined): InteractionResults | undefined {
  if (!session) return undefined;
  // The library verified the hint when the request began, but does not look at it again.
  const { id_token_hint }: Params = interaction.params;
  if (id_token_hint !== undefined && decodeJwt(id_token_hint).sub !== session.user_id) {
    return { error: 'login_required', error_description: 'The user who signed in is not the one in id_token_hint.' };
  }
  if (!isFreshEnough(interaction, session)) return undefined;
  const { accountId, authTime, amr } = loginOf(session);
  return { login: { accountId, ts: authTime, amr }, select_account: {}, email: interaction.prompt.name === 'email' };
}
