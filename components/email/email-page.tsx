import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { WithReauthentication } from '@/components/reauthentication/with-reauthentication';
import { BadLink } from '@/components/shell/error-pages';
import { pageContext, type PageProps, pageQuery, pageSession, queryRedirect } from '@/components/shell/page-request';
import { accountView } from '@/lib/core/accounts/account-handlers';
import { canAddEmail } from '@/lib/core/accounts/credentials/email-prompt';
import { findApp } from '@/lib/platform/settings/apps';
import { AddEmail } from './add-email';

/** A stop on the way to an app that asks for an email. With nothing to offer, it sends the browser on. */
export async function EmailPage(props: PageProps): Promise<ReactNode> {
  const next = (await queryRedirect(props, 'return_to')) ?? '/account';
  if (next === false) return <BadLink />;
  const { services } = await pageContext();
  const session = await pageSession();
  if (!session || !(await canAddEmail(services, session.user.id))) redirect(next);
  const account = await accountView(services, session.user.id);
  const app = findApp(services.settings, (await pageQuery(props)).client_id);
  return (
    <WithReauthentication page={props} userId={session.user.id}>
      <AddEmail initial={account} app={app?.name} next={next} />
    </WithReauthentication>
  );
}
