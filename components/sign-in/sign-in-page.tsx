import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { BadLink } from '@/components/shell/dead-ends';
import { pageMessages, type PageProps, pageSession, pageVisit, queryRedirect } from '@/components/shell/page-request';
import { can } from '@/lib/session/abilities';
import { SignInForm } from './sign-in-form';

export async function SignInPage(props: PageProps): Promise<ReactNode> {
  const returnTo = await queryRedirect(props, 'return_to');
  if (returnTo === false) return <BadLink />;
  const session = await pageSession();
  if (session && can(session.via, 'manage')) redirect(returnTo ?? '/account');

  const { settings } = (await pageVisit()).services;
  const { signIn } = await pageMessages();
  const approving = /^\/(confirm|link)\b/.test(returnTo ?? '');
  const lead = session ? signIn.limited : approving && signIn.toApprove;
  return (
    <section className="card">
      <div className="heading centered-text">
        <h1>{signIn.title}</h1>
        {lead && <p className="muted">{lead}</p>}
      </div>
      <SignInForm returnTo={returnTo} signUpOpen={settings.SIGNUP === 'open'} />
    </section>
  );
}
