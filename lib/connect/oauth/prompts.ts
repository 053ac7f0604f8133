import { interactionPolicy } from 'oidc-provider';

const { base, Prompt } = interactionPolicy;

/** When an app's request must stop at a page. Apps are declared by the operator, so it never stops for consent. */
export function promptPolicy(): interactionPolicy.Prompt[] {
  const policy = base();
  policy.get('consent')?.checks.clear();
  // The library notes the time in whole seconds, too coarse to tell a new login from one just before.
  Object.assign(policy.get('login') ?? {}, { details: () => ({ askedAt: Date.now() }) });
  policy.add(new Prompt({ name: 'select_account', requestable: true }));
  return policy;
}
