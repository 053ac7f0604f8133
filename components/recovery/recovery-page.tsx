import type { ReactNode } from 'react';
import { ExpiredLink } from '@/components/shell/error-pages';
import { pageContext, type PageProps } from '@/components/shell/page-request';
import { RequireCookies } from '@/components/shell/require-cookies';
import { findLink } from '@/lib/core/links/one-time-links';
import { whyNoPasskeys } from '@/lib/core/passkeys/relying-party';
import { findRecovering } from '@/lib/core/recovery/links';
import { itemsToReview, withPlaces } from '@/lib/core/revocation/review';
import { RecoveryForm } from './recovery-form';

/** Only reads: mail filters and chat previews open this page before its owner does. */
export async function RecoveryPage({ params }: PageProps<{ token: string }>): Promise<ReactNode> {
  const { token } = await params;
  const context = await pageContext();
  const { db, settings, places } = context.services;
  const again = settings.SMTP_URL && '/recover';
  const user = await findRecovering(db, token);
  if (!user) return <ExpiredLink again={again} />;
  return (
    <RequireCookies>
      <RecoveryForm
        token={token}
        username={user.username}
        nick={user.nick}
        again={again}
        items={withPlaces(context, await itemsToReview(context.services, user.id, 'recover'))}
        mailedTo={(await findLink(db, 'recovery', { token }))?.terms.mailedTo}
        passkeyLink={whyNoPasskeys(settings) ? undefined : `${settings.PUBLIC_URL}/recover/${token}`}
        credits={places.credits}
      />
    </RequireCookies>
  );
}
