import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { WithReauthentication } from '@/components/reauthentication/with-reauthentication';
import { ExpiredLink } from '@/components/shell/error-pages';
import { pageContext, pageMessages, type PageProps, pageSession } from '@/components/shell/page-request';
import { OtherAccount } from '@/components/sign-in/other-account';
import { Notice } from '@/components/ui/notice';
import { fill } from '@/lib/browser/vanilla-ui/parts';
import { findUser } from '@/lib/core/accounts/users';
import { findLink } from '@/lib/core/links/one-time-links';
import { profileOf } from '@/lib/core/session/view';
import { withReturn } from '@/lib/platform/http/page-links';
import { can } from '@/lib/shared/permissions';
import { Verification } from './verification';

/** It may be spent because it worked, so its reader is told where the account stands. */
async function SpentLink(): Promise<ReactNode> {
  const session = await pageSession();
  const user = session && (await findUser((await pageContext()).services.db, session.user.id));
  if (!user?.email) return <ExpiredLink again="/account" />;
  const { common, email } = await pageMessages();
  return (
    <Notice icon="mail" title={common.deadLinkTitle} text={fill(email.current, 'email', user.email)}>
      <a className="button primary" href="/account#email">
        {common.toAccount}
      </a>
    </Notice>
  );
}

/** Only reads: mail filters open this page before its owner does. */
export async function VerificationPage(props: PageProps<{ token: string }>): Promise<ReactNode> {
  const { token } = await props.params;
  const { db, settings } = (await pageContext()).services;
  const link = await findLink(db, 'email', { token });
  const user = link && (await findUser(db, link.userId));
  if (!user) return <SpentLink />;
  const session = await pageSession();
  const here = `/email/${token}`;
  if (session && session.user.id !== user.id) return <OtherAccount nick={session.user.nick} returnTo={here} />;
  if (!session || (link.terms.needsOwner && !can(session.via, 'change_credentials'))) {
    redirect(withReturn('/signin', here));
  }
  return (
    <WithReauthentication page={props} userId={user.id}>
      <Verification token={token} email={link.terms.email} user={profileOf(user, settings)} username={user.username} />
    </WithReauthentication>
  );
}
