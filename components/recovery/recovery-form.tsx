'use client';

import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { AccessList, useSelection } from '@/components/access/access-list';
import { createPasskey } from '@/components/passkeys/ceremonies';
import { OpenInBrowser } from '@/components/passkeys/open-in-browser';
import { ExpiredLink } from '@/components/shell/error-pages';
import { useOffersPasskeys } from '@/components/shell/passkey-offer';
import { UsernameField } from '@/components/sign-in/credential-fields';
import { FirstCredential } from '@/components/sign-in/first-credential';
import { Card } from '@/components/ui/card';
import { Form } from '@/components/ui/form';
import { type Credits, PlaceCredits } from '@/components/ui/place-credits';
import { useAction } from '@/components/ui/use-action';
import { useLinkExpiry } from '@/components/ui/use-link-expiry';
import { requestOnce } from '@/lib/browser/request-once';
import { continueTo } from '@/lib/browser/session';
import { SECURE_PAGE } from '@/lib/platform/http/page-links';
import type { AccessItem } from '@/lib/shared/api-types';

interface RecoveryFormProps {
  token: string;
  /** An account that came by a provider has none, and chooses one now. */
  username: string | null;
  nick: string;
  again?: string;
  /** The account's email and providers. */
  items: AccessItem[];
  /** The email that the link was sent to, which is known to be the user's. */
  mailedTo?: string;
  /** This page's URL, if passkeys work there in a browser that has them. */
  passkeyLink?: string;
  credits: Credits;
}

export function RecoveryForm({
  token,
  username,
  nick,
  again,
  items,
  mailedTo,
  passkeyLink,
  credits,
}: RecoveryFormProps): ReactNode {
  const t = useTranslations();
  const action = useAction();
  const { isDead, watch } = useLinkExpiry();
  const selection = useSelection(
    items.map((item) => ({ ...item, suggested: item.kind === 'email' && item.name === mailedTo, follows: [] })),
  );
  const hasPasskeys = useOffersPasskeys();
  if (isDead) return <ExpiredLink again={again} />;
  const recover = async (values: object, makePasskey?: () => Promise<object>): Promise<void> => {
    const keep = selection.kept.map(({ id }) => id);
    await watch(requestOnce('POST', '/api/recovery/redeem', { ...values, token, keep }, makePasskey));
    continueTo(`${SECURE_PAGE}?recovered=1`);
  };
  const byPasskey = (): Promise<void> => recover({}, () => createPasskey('/api/recovery/options', { token }));
  return (
    <Card title={t('recovery.title')} lead={t('recovery.lead', { account: username ?? nick })}>
      <Form action={action} onSubmit={(values) => recover(values)}>
        {items.length > 0 && <p>{t('recovery.keepLead')}</p>}
        <AccessList selection={selection} />
        <UsernameField action={action} known={username} />
        <FirstCredential
          action={action}
          byPasskey={byPasskey}
          labels={{
            passkey: t('recovery.withPasskey'),
            password: t('account.newPassword'),
            submit: t('recovery.submit'),
          }}
        />
      </Form>
      {!hasPasskeys && passkeyLink && <OpenInBrowser link={passkeyLink} />}
      {items.some(({ place }) => place) && <PlaceCredits credits={credits} />}
    </Card>
  );
}
