import { errors, interactionPolicy, type KoaContextWithOIDC } from 'oidc-provider';
import type { Denial } from '@/lib/core/access/entry';
import { traceRefusal } from '@/lib/core/access/refusals';
import { shouldPromptForEmail } from '@/lib/core/accounts/credentials/email-prompt';
import { findLapse } from '@/lib/core/groups/lapsed-groups';
import { isTelevision, userAgentOf } from '@/lib/platform/http/device';
import type { Services } from '@/lib/platform/services/services';
import { findApp } from '@/lib/platform/settings/apps';
import { can } from '@/lib/shared/permissions';
import { providerContextOf } from './provider-context';

const { base, Check, Prompt } = interactionPolicy;

/** Whether the session is kept out, with this as its way on. That leaves a trace. */
async function isDenied(context: KoaContextWithOIDC, next: Denial['next']): Promise<boolean> {
  const { call, session, denial } = providerContextOf(context);
  if (denial?.next !== next) return false;
  const app = findApp(call.services.settings, context.oidc.client?.clientId);
  await traceRefusal(call, { reason: denial.reason, app, userId: session?.user_id });
  return true;
}

/** It never stops at a page: the app is told. */
async function refuseOutsiders(context: KoaContextWithOIDC): Promise<false> {
  if (!(await isDenied(context, 'other_account'))) return false;
  throw new errors.AccessDenied('This account is in none of the groups that may use this app.');
}

/** Also for an app that only reads the groups, and would take a role away with them. */
async function shouldRenewGroups(context: KoaContextWithOIDC): Promise<boolean> {
  const current = providerContextOf(context);
  const { call, session, denial } = current;
  const { prompts, requestParamScopes } = context.oidc;
  if (denial?.next === 'renew') current.renewAt = denial.providerId;
  else if (session && !denial && requestParamScopes.has('groups') && !prompts.has('none')) {
    // Someone who signed in by QR code would have to type the provider's password on that screen.
    if (!can(session.via, 'approve')) return false;
    current.renewAt = (await findLapse(call, session.user_id))?.providerId;
  }
  return current.renewAt !== undefined;
}

async function shouldOfferEmail(services: Services, context: KoaContextWithOIDC): Promise<boolean> {
  const { prompts, result, session, params } = context.oidc;
  if (prompts.has('none') || result?.email || isTelevision(userAgentOf(providerContextOf(context).call.headers))) {
    return false;
  }
  return shouldPromptForEmail(services, session?.accountId ?? '', params?.scope as string | undefined);
}

/** When an app's request must stop at a page. Apps are declared by the operator, so it never stops for consent. */
export function promptPolicy(services: Services): interactionPolicy.Prompt[] {
  const policy = base();
  policy.get('consent')?.checks.clear();
  // The library notes the time in whole seconds, too coarse to tell a new login from one just before.
  Object.assign(policy.get('login') ?? {}, { details: () => ({ askedAt: Date.now() }) });
  const elsewhere = 'This app does not accept this QR login: the user must sign in again.';
  policy
    .get('login')
    ?.checks.add(new Check('network', elsewhere, 'login_required', (context) => isDenied(context, 'sign_in')));
  policy.add(new Prompt({ name: 'select_account', requestable: true }));
  const lapsed = new Check('lapsed', "This account's groups have lapsed.", 'login_required', shouldRenewGroups);
  policy.add(
    new Prompt({ name: 'renewal' }, (context) => ({ providerId: providerContextOf(context).renewAt }), lapsed),
  );
  policy.add(new Prompt({ name: 'access' }, new Check('groups', '', refuseOutsiders)));
  policy.add(new Prompt({ name: 'email' }, new Check('email', '', (context) => shouldOfferEmail(services, context))));
  return policy;
}
