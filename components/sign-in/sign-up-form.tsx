'use client';

import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { createPasskey } from '@/components/passkeys/ceremonies';
import { ExpiredLink } from '@/components/shell/error-pages';
import { Card } from '@/components/ui/card';
import { Field, Form } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import { useLinkExpiry } from '@/components/ui/use-link-expiry';
import { requestOnce } from '@/lib/browser/request-once';
import { continueTo } from '@/lib/browser/session';
import { withReturn } from '@/lib/platform/http/page-links';
import { UsernameField } from './credential-fields';
import { FirstCredential } from './first-credential';
import { FirstScan } from './first-scan';
import type { WaitingScreen } from './waiting-screen';

interface SignUpFormProps {
  returnTo?: string;
  invitation?: string;
  /** The invitation makes the first admin. */
  isSetup?: boolean;
  /** Where someone who has an account goes, once signed in. */
  afterSignIn?: string;
  screen?: WaitingScreen;
  /** Shown above the fields. */
  children?: ReactNode;
}

export function SignUpForm({
  returnTo,
  invitation,
  isSetup,
  afterSignIn = returnTo,
  screen,
  children,
}: SignUpFormProps): ReactNode {
  const t = useTranslations();
  const action = useAction();
  const { isDead, watch } = useLinkExpiry();
  if (isDead) return <ExpiredLink />;
  const signUp = async (values: object, makePasskey?: () => Promise<object>): Promise<void> => {
    await watch(requestOnce('POST', '/api/accounts', { ...values, invitation }, makePasskey));
    continueTo(returnTo ?? '/account');
  };
  const byPasskey = (values: object): Promise<void> =>
    signUp(values, () => createPasskey('/api/accounts/options', { ...values, invitation }));
  return (
    <Card
      title={t(isSetup ? 'signUp.setupTitle' : invitation ? 'signUp.invitedTitle' : 'signUp.title')}
      lead={t(isSetup ? 'signUp.setupLead' : invitation ? 'signUp.invitedLead' : 'signUp.lead')}
    >
      {screen && <FirstScan screen={screen} current="/signup" />}
      {children}
      <Form action={action} onSubmit={(values) => signUp(values)}>
        <UsernameField action={action} />
        <Field action={action} label={t('signUp.nick')} name="nick" autoComplete="nickname" />
        <FirstCredential
          action={action}
          byPasskey={byPasskey}
          labels={{ passkey: t('signUp.withPasskey'), password: t('signIn.password'), submit: t('signUp.submit') }}
        />
        {!screen && (
          <p className="hint centered-text">
            {t('signUp.haveAccount')} <a href={withReturn('/signin', afterSignIn)}>{t('signIn.title')}</a>
          </p>
        )}
      </Form>
    </Card>
  );
}
