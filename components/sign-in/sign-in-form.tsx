'use client';

import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { getPasskey } from '@/components/passkeys/ceremonies';
import { OpenInBrowser } from '@/components/passkeys/open-in-browser';
import { PasskeyButton } from '@/components/passkeys/passkey-button';
import { useAutofill } from '@/components/passkeys/use-autofill';
import { RecoveryHint } from '@/components/reauthentication/recovery-hint';
import { useOffersPasskeys } from '@/components/shell/passkey-offer';
import { CURRENT_PASSWORD_INPUT, USERNAME_INPUT } from '@/components/ui/credential-inputs';
import { ActionButton, Field, Form, FormError } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import { request } from '@/lib/browser/request';
import { continueTo } from '@/lib/browser/session';
import { withReturn } from '@/lib/platform/http/page-links';
import { ProviderButtons } from './provider-buttons';
import type { SignInOptions } from './sign-in-options';

interface SignInFormProps {
  returnTo?: string;
  methods: SignInOptions;
  autoFocus?: boolean;
}

export async function signIn(body: object, returnTo?: string): Promise<void> {
  await request('POST', '/api/session', { body });
  continueTo(returnTo ?? '/account');
}

/** An app's login is tied to the browser that began it, so the user has to begin it again from the app. */
function linkForOtherBrowser(origin: string, returnTo = '/account'): string | undefined {
  return /^\/(confirm|link|reverse|account|email|signup)\b/.test(returnTo) ? origin + returnTo : undefined;
}

export function SignInForm({ returnTo, methods, autoFocus }: SignInFormProps): ReactNode {
  const t = useTranslations('signIn');
  const action = useAction();
  const hasPasskeys = useOffersPasskeys();
  // A refused passkey ends the suggestions, or one that answers by itself would be sent for ever.
  const isWaiting =
    action.ready &&
    !action.busy &&
    !action.succeeded &&
    action.error?.code !== 'account_disabled' &&
    action.error?.field !== 'passkey';
  useAutofill(hasPasskeys && isWaiting, (passkey) => action.run(() => signIn({ passkey }, returnTo)));
  return (
    <Form action={action} onSubmit={(body) => signIn(body, returnTo)}>
      <ProviderButtons providers={methods.providers} returnTo={returnTo} />
      <Field
        action={action}
        label={t(methods.recoveryByMail ? 'name' : 'username')}
        autoFocus={autoFocus}
        {...USERNAME_INPUT}
        autoComplete={hasPasskeys ? 'username webauthn' : 'username'}
      />
      <Field action={action} label={t('password')} name="password" {...CURRENT_PASSWORD_INPUT} />
      <FormError action={action} />
      <ActionButton action={action} className="button primary">
        {t('submit')}
      </ActionButton>
      {hasPasskeys && (
        <PasskeyButton action={action} work={async () => signIn({ passkey: await getPasskey('sign-in') }, returnTo)}>
          {t('withPasskey')}
        </PasskeyButton>
      )}
      {!hasPasskeys && methods.passkeyOrigin && (
        <OpenInBrowser link={linkForOtherBrowser(methods.passkeyOrigin, returnTo)} />
      )}
      {(methods.recoveryByMail || action.error) && <RecoveryHint byMail={methods.recoveryByMail} returnTo={returnTo} />}
      {methods.signUpOpen && (
        <p className="hint centered-text">
          {t('noAccount')} <a href={withReturn('/signup', returnTo)}>{t('toSignUp')}</a>
        </p>
      )}
    </Form>
  );
}
