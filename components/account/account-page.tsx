import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { pageSession, pageVisit } from '@/components/shell/page-request';
import { findUser } from '@/lib/core/accounts/users';
import { withReturn } from '@/lib/platform/http/page-links';
import { Account } from './account';

export async function AccountPage(): Promise<ReactNode> {
  const session = await pageSession();
  if (!session) redirect(withReturn('/login', '/account'));
  const user = await findUser((await pageVisit()).services.db, session.user.id);
  return <Account initialSession={session} username={user?.username ?? undefined} />;
}
