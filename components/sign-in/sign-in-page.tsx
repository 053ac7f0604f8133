import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { BadLink } from '@/components/shell/dead-ends';
import {
  pageMessages,
  type PageProps,
  pageQuery,
  pageSession,
  pageVisit,
  queryRedirect,
} from '@/components/shell/page-request';
import { WayIn } from '@/components/shell/way-in';
import { providerChoices } from '@/lib/connect/providers/choices';
import { can } from '@/lib/core/session/abilities';
import { SignInForm } from './sign-in-form';

export async function SignInPage(props: PageProps): Promise<ReactNode> {
  const returnTo = await queryRedirect(props, 'return_to');
  if (returnTo === false) return <BadLink />;
  const session = await pageSession();
  const { error } = await pageQuery(props);
  const proved = session && can(session.via, 'manage');
  if (proved && !error) redirect(returnTo ?? '/account');

  const visit = await pageVisit();
  const { settings } = visit.services;
  const { signIn } = await pageMessages();
  const approving = /^\/(confirm|link)\b/.test(returnTo ?? '');
  const lead = session && !proved ? signIn.limited : approving && signIn.toApprove;
  const failure = error === 'refused' || error === 'closed' ? signIn[error] : error && signIn.failed;
  return (
    <WayIn>
      <section className="card">
        <div className="heading centered-text">
          <h1>{signIn.title}</h1>
          {lead && <p className="muted">{lead}</p>}
        </div>
        {failure && (
          <p className="callout" role="alert">
            {failure}
          </p>
        )}
        <SignInForm returnTo={returnTo} providers={providerChoices(visit)} signUpOpen={settings.SIGNUP === 'open'} />
      </section>
    </WayIn>
  );
}
