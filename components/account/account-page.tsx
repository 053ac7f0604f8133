import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { WithCheck } from '@/components/check/with-check';
import { type PageProps, pageSession, pageVisit } from '@/components/shell/page-request';
import { accountView } from '@/lib/core/accounts/view';
import { withReturn } from '@/lib/platform/http/page-links';
import { Account } from './account';

export async function AccountPage(props: PageProps): Promise<ReactNode> {
  const session = await pageSession();
  if (!session) redirect(withReturn('/login', '/account'));
  const { services } = await pageVisit();
  const account = await accountView(services, session.user.id);
  return (
    <WithCheck page={props} userId={session.user.id}>
      <Account initialSession={session} initialAccount={account} sendsMail={services.settings.SMTP_URL !== undefined} />
    </WithCheck>
  );
}
