import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { WithReauthentication } from '@/components/reauthentication/with-reauthentication';
import { pageContext, type PageProps, pageQuery } from '@/components/shell/page-request';
import { findUser } from '@/lib/core/accounts/users';
import { itemsToReview, withPlaces } from '@/lib/core/revocation/review';
import { recentActivity } from '@/lib/core/session/activity';
import { findSession } from '@/lib/core/session/authentication/authenticate';
import { may } from '@/lib/core/session/authorize';
import { UNDO_WINDOW_MS } from '@/lib/core/session/undo-window';
import { SECURE_PAGE, withQuery } from '@/lib/platform/http/page-links';
import { SecureForm } from './secure-form';

export async function SecurePage(props: PageProps): Promise<ReactNode> {
  const context = await pageContext();
  const { services } = context;
  const session = await findSession(context);
  if (!session || !may(session, 'review_access', services.settings)) {
    redirect(withQuery('/signin', { return_to: SECURE_PAGE, prompt: 'login' }));
  }
  const items = await itemsToReview(services, session.user_id, 'secure', session.id);
  // Anyone can write that query, and it ticks every box.
  const recovered =
    'recovered' in (await pageQuery(props)) &&
    items.every(({ kind, current }) => kind !== 'session' || current) &&
    (await recentActivity(services.db, session.user_id)).some(
      ({ kind, seconds_ago }) => kind === 'recovered' && seconds_ago * 1000 < UNDO_WINDOW_MS,
    );
  return (
    <WithReauthentication page={props} userId={session.user_id}>
      <SecureForm
        items={withPlaces(context, items)}
        username={(await findUser(services.db, session.user_id))?.username ?? null}
        recovered={recovered}
        sendsMail={services.settings.SMTP_URL !== undefined}
        credits={services.places.credits}
      />
    </WithReauthentication>
  );
}
