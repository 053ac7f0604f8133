import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { BadLink } from '@/components/shell/error-pages';
import {
  pageContext,
  pageMessages,
  type PageProps,
  pageQuery,
  pageSession,
  queryRedirect,
} from '@/components/shell/page-request';
import { RequireCookies } from '@/components/shell/require-cookies';
import { Card } from '@/components/ui/card';
import { offersCredentials } from '@/lib/core/accounts/sign-up';
import { SECURE_PAGE, withQuery } from '@/lib/platform/http/page-links';
import { can } from '@/lib/shared/permissions';
import { FirstScan } from './first-scan';
import { OwnAppNotice } from './own-app-notice';
import { ProviderFailure } from './provider-failure';
import { SignInForm } from './sign-in-form';
import { signInOptions } from './sign-in-options';
import { waitingScreen } from './waiting-screen';

export async function SignInPage(props: PageProps): Promise<ReactNode> {
  const returnTo = await queryRedirect(props, 'return_to');
  if (returnTo === false) return <BadLink />;
  const session = await pageSession();
  const { error, prompt, operator } = await pageQuery(props);
  const isFull = session && can(session.via, 'manage');
  if (isFull && !error && prompt !== 'login') redirect(returnTo ?? '/account');

  const context = await pageContext();
  const { settings } = context.services;
  const approving = /^\/(confirm|link)\b/.test(returnTo ?? '');
  const ownApp = settings.config.scanner_app;
  const isOperator = returnTo === undefined || isFull || Boolean(error ?? operator);
  if (ownApp && !isOperator && !offersCredentials(settings, returnTo)) {
    if (approving) return <OwnAppNotice app={ownApp} text="typeText" />;
    // These pages want more than a QR login, so a user would only come back here.
    if (/^\/(account|scene|email|reverse)\b/.test(returnTo)) {
      return (
        <OwnAppNotice
          app={ownApp}
          forOperators={withQuery('/signin', { return_to: returnTo, prompt, operator: '1' })}
        />
      );
    }
    redirect(withQuery('/login', { return_to: returnTo, prompt: session ? 'login' : undefined }));
  }

  const { signIn } = await pageMessages();
  const screen = await waitingScreen(context, returnTo);
  const purposes: [boolean | undefined, string][] = [
    [approving, signIn.toApprove],
    [returnTo === SECURE_PAGE, signIn.toSecure],
    [returnTo?.startsWith('/email/'), signIn.toVerify],
  ];
  const purpose = purposes.find(([applies]) => applies)?.[1];
  const lead = session && !isFull ? signIn.limited : purpose;
  const methods = signInOptions(context);
  return (
    <RequireCookies>
      <Card title={signIn.title} lead={lead}>
        {screen && <FirstScan screen={screen} current="/signin" />}
        <ProviderFailure error={error} />
        <SignInForm returnTo={returnTo} methods={screen ? { ...methods, signUpOpen: false } : methods} />
      </Card>
    </RequireCookies>
  );
}
