import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { WithReauthentication } from '@/components/reauthentication/with-reauthentication';
import { pageContext, type PageProps, pageSession } from '@/components/shell/page-request';
import { accountView } from '@/lib/core/accounts/account-handlers';
import { isNewlyPaired, isPairedFromAfar } from '@/lib/core/accounts/credentials/passkey-handlers';
import { isAppOnly } from '@/lib/core/accounts/sign-up';
import { findSession } from '@/lib/core/session/authentication/authenticate';
import { providersOf } from '@/lib/integrations/identity-providers/available';
import type { RequestContext } from '@/lib/platform/http/context';
import { isPhone, userAgentOf } from '@/lib/platform/http/device';
import { withReturn } from '@/lib/platform/http/page-links';
import type { AccountView } from '@/lib/shared/api-types';
import { can } from '@/lib/shared/permissions';
import { Account, type PairedPasskey } from './account';

async function passkeyForPairedPhone(
  context: RequestContext,
  account: AccountView,
): Promise<PairedPasskey | undefined> {
  const session = await findSession(context);
  if (!session || !(await isNewlyPaired(context.services, session))) return undefined;
  if (isPairedFromAfar(context.services.settings, session)) return 'refused';
  if (context.services.settings.APPROVAL_CHECK === 'never') return 'optional';
  return account.has_password || (await providersOf(context, session.user_id)).length > 0 ? 'optional' : 'needed';
}

export async function AccountPage(props: PageProps): Promise<ReactNode> {
  const session = await pageSession();
  if (!session) redirect(withReturn('/login', '/account'));
  const context = await pageContext();
  const { settings, places } = context.services;
  const account = await accountView(context.services, session.user.id);
  return (
    <WithReauthentication page={props} userId={session.user.id}>
      <Account
        initialSession={session}
        initialAccount={account}
        publicUrl={settings.PUBLIC_URL}
        onPhone={isPhone(userAgentOf(context.headers))}
        pairedPasskey={
          can(session.via, 'add_first_passkey') ? await passkeyForPairedPhone(context, account) : undefined
        }
        sendsMail={settings.SMTP_URL !== undefined}
        appOnly={isAppOnly(settings)}
        credits={places.credits}
      />
    </WithReauthentication>
  );
}
