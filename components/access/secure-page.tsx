import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { WithReauthentication } from '@/components/reauthentication/with-reauthentication';
import { pageContext, type PageProps, pageQuery } from '@/components/shell/page-request';
import { findUser } from '@/lib/core/accounts/users';
import { itemsToReview, withPlaces } from '@/lib/core/revocation/review';
import { findSession } from '@/lib/core/session/authentication/authenticate';
import { may } from '@/lib/core/session/authorize';
import { SECURE_PAGE, withQuery } from '@/lib/platform/http/page-links';
import { SecureForm } from './secure-form';

export async function SecurePage(props: PageProps): Promise<ReactNode> {
  const context = await pageContext();
  const { services } = context;
  const session = await findSession(context);
  if (!session || !may(session, 'review_access', services.settings)) {
    redirect(withQuery('/signin', { return_to: SECURE_PAGE, prompt: 'login' }));
  }
  return (
    <WithReauthentication page={props} userId={session.user_id}>
      <SecureForm
        items={withPlaces(context, await itemsToReview(services, session.user_id, 'secure', session.id))}
        username={(await findUser(services.db, session.user_id))?.username ?? null}
        recovered={'recovered' in (await pageQuery(props))}
        sendsMail={services.settings.SMTP_URL !== undefined}
        credits={services.places.credits}
      />
    </WithReauthentication>
  );
}
