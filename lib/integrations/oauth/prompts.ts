import { errors, interactionPolicy, type KoaContextWithOIDC } from 'oidc-provider';
import type { EntryRefusal } from '@/lib/core/access/policy';
import { traceRefusal } from '@/lib/core/access/refusals';
import { shouldPromptForEmail } from '@/lib/core/credentials/email-prompt';
import { isTelevision, userAgentOf } from '@/lib/platform/http/device';
import type { Services } from '@/lib/platform/services/services';
import { findApp } from '@/lib/platform/settings/apps';
import { providerContextOf } from './provider-context';

const { base, Check, Prompt } = interactionPolicy;

/** Whether the session is kept out for one of these reasons, which then leaves a trace. */
async function isRefused(context: KoaContextWithOIDC, ...reasons: EntryRefusal[]): Promise<boolean> {
  const { call, session, entryRefusal: reason } = providerContextOf(context);
  if (!reason || !reasons.includes(reason)) return false;
  const app = findApp(call.services.settings, context.oidc.client?.clientId);
  await traceRefusal(call, { reason, app, userId: session?.user_id });
  return true;
}

/** It never stops at a page: the app is told. */
async function refuseOutsiders(context: KoaContextWithOIDC): Promise<false> {
  if (!(await isRefused(context, 'not_allowed'))) return false;
  throw new errors.AccessDenied('This account is in none of the groups that may use this app.');
}

/** The user can still sign in there by another way than a code. */
const isFromElsewhere = (context: KoaContextWithOIDC): Promise<boolean> =>
  isRefused(context, 'untrusted_network', 'too_far');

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
  const elsewhere = 'This app does not accept a QR login from where this one was made.';
  policy.get('login')?.checks.add(new Check('network', elsewhere, 'login_required', isFromElsewhere));
  policy.add(new Prompt({ name: 'select_account', requestable: true }));
  policy.add(new Prompt({ name: 'access' }, new Check('groups', '', refuseOutsiders)));
  policy.add(new Prompt({ name: 'email' }, new Check('email', '', (context) => shouldOfferEmail(services, context))));
  return policy;
}
