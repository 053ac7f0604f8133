import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { WithReauthentication } from '@/components/reauthentication/with-reauthentication';
import { ExpiredLink } from '@/components/shell/error-pages';
import { pageContext, type PageProps, pageSession } from '@/components/shell/page-request';
import { OtherAccount } from '@/components/sign-in/other-account';
import { findUser } from '@/lib/core/accounts/users';
import { findLink } from '@/lib/core/links/one-time-links';
import { profileOf } from '@/lib/core/session/view';
import { withReturn } from '@/lib/platform/http/page-links';
import { can } from '@/lib/shared/permissions';
import { Verification } from './verification';

/** Only reads: mail filters open this page before its owner does. */
export async function VerificationPage(props: PageProps<{ token: string }>): Promise<ReactNode> {
  const { token } = await props.params;
  const { db, settings } = (await pageContext()).services;
  const link = await findLink(db, 'email', { token });
  const user = link && (await findUser(db, link.userId));
  if (!user) return <ExpiredLink again="/account" />;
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
