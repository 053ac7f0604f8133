import { isSignUpOpen } from '@/lib/core/accounts/sign-up';
import { whyNoPasskeys } from '@/lib/core/passkeys/relying-party';
import { type AvailableProvider, availableProviders } from '@/lib/integrations/identity-providers/available';
import type { RequestContext } from '@/lib/platform/http/context';

/** What the sign-in form may offer, by the settings and the browser. */
export interface SignInOptions {
  providers: AvailableProvider[];
  signUpOpen: boolean;
  recoveryByMail: boolean;
  /** Where passkeys work, in a browser that has them. */
  passkeyOrigin?: string;
}

export function signInOptions(context: RequestContext): SignInOptions {
  const { settings } = context.services;
  const { SMTP_URL, PUBLIC_URL } = settings;
  return {
    providers: availableProviders(context),
    signUpOpen: isSignUpOpen(settings),
    recoveryByMail: SMTP_URL !== undefined,
    passkeyOrigin: whyNoPasskeys(settings) ? undefined : PUBLIC_URL,
  };
}
