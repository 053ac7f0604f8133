import type { ReactNode } from 'react';
import { BadLink } from '@/components/shell/dead-ends';
import { pageMessages, type PageProps, pageVisit, queryRedirect } from '@/components/shell/page-request';
import { WayIn } from '@/components/shell/way-in';
import { Notice } from '@/components/ui/notice';
import { withReturn } from '@/lib/platform/http/page-links';
import { SignUpForm } from './sign-up-form';

export async function SignUpPage(props: PageProps): Promise<ReactNode> {
  const returnTo = await queryRedirect(props, 'return_to');
  if (returnTo === false) return <BadLink />;
  const { signIn, signUp } = await pageMessages();

  if ((await pageVisit()).services.settings.SIGNUP === 'closed') {
    return (
      <Notice picture="lock" title={signUp.closedTitle} text={signUp.closedText}>
        <a className="button primary" href={withReturn('/signin', returnTo)}>
          {signIn.title}
        </a>
      </Notice>
    );
  }
  return (
    <WayIn>
      <section className="card">
        <div className="heading centered-text">
          <h1>{signUp.title}</h1>
          <p className="muted">{signUp.lead}</p>
        </div>
        <SignUpForm returnTo={returnTo} />
      </section>
    </WayIn>
  );
}
