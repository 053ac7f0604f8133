import type { ReactNode } from 'react';
import { BadLink, ExpiredLink } from '@/components/shell/error-pages';
import {
  pageContext,
  pageMessages,
  type PageProps,
  pageQuery,
  pageSession,
  queryRedirect,
} from '@/components/shell/page-request';
import { RequireCookies } from '@/components/shell/require-cookies';
import { Notice } from '@/components/ui/notice';
import { findInvitation } from '@/lib/core/links/invitations';
import { availableProviders } from '@/lib/integrations/identity-providers/available';
import { withQuery, withReturn } from '@/lib/platform/http/page-links';
import { AcceptInvitation } from './accept-invitation';
import { OwnAppNotice } from './own-app-notice';
import { ProviderButtons } from './provider-buttons';
import { ProviderFailure } from './provider-failure';
import { SignUpForm } from './sign-up-form';
import { waitingScreen } from './waiting-screen';

/** Only reads: chat previews open an invitation before its taker does. */
async function Invitation({
  token,
  returnTo: asked,
  error,
}: {
  token: string;
  returnTo?: string;
  error?: string;
}): Promise<ReactNode> {
  const context = await pageContext();
  const link = await findInvitation(context.services, token);
  if (!link) return <ExpiredLink />;
  const { groups, setup } = link.terms;
  const returnTo = asked ?? (setup && '/admin');
  // With no groups, it has nothing for an account that exists.
  const here = groups.length > 0 ? withQuery('/signup', { invitation: token, return_to: returnTo }) : undefined;
  const form = (
    <SignUpForm returnTo={returnTo} invitation={token} isSetup={setup} afterSignIn={here}>
      <ProviderFailure error={error} />
      <ProviderButtons providers={availableProviders(context)} returnTo={returnTo} invitation={token} />
    </SignUpForm>
  );
  const session = await pageSession();
  if (!session || !here || error) return form;
  return (
    <AcceptInvitation invitation={token} groups={groups} isSetup={setup} nick={session.user.nick} returnTo={returnTo}>
      {form}
    </AcceptInvitation>
  );
}

export async function SignUpPage(props: PageProps): Promise<ReactNode> {
  const returnTo = await queryRedirect(props, 'return_to');
  if (returnTo === false) return <BadLink />;
  const { invitation, error } = await pageQuery(props);
  const context = await pageContext();
  const { config, SIGNUP } = context.services.settings;
  if (!invitation && config.scanner_app?.only) return <OwnAppNotice app={config.scanner_app} />;
  if (!invitation && SIGNUP === 'closed') {
    const { signIn, signUp } = await pageMessages();
    return (
      <Notice icon="lock" title={signUp.closedTitle} text={signUp.closedText}>
        <a className="button primary" href={withReturn('/signin', returnTo)}>
          {signIn.title}
        </a>
      </Notice>
    );
  }
  return (
    <RequireCookies>
      {invitation ? (
        <Invitation token={invitation} returnTo={returnTo} error={error} />
      ) : (
        <SignUpForm returnTo={returnTo} screen={await waitingScreen(context, returnTo)} />
      )}
    </RequireCookies>
  );
}
