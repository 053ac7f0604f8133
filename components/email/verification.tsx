'use client';

import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { useReauthentication } from '@/components/reauthentication/reauthentication';
import { Card } from '@/components/ui/card';
import { ErrorText } from '@/components/ui/error-text';
import { Fact, Person } from '@/components/ui/facts';
import { ActionButton } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { ABANDONED, useAction } from '@/components/ui/use-action';
import { asApiError } from '@/lib/browser/request';
import { requestOnce } from '@/lib/browser/request-once';
import type { Profile } from '@/lib/shared/api-types';

interface VerificationProps {
  token: string;
  email: string;
  user: Profile;
  username: string | null;
}

export function Verification({ token, email, user, username }: VerificationProps): ReactNode {
  const t = useTranslations();
  const action = useAction();
  const checked = useReauthentication();
  if (action.succeeded) {
    return (
      <Notice icon="check" tone="good" title={t('email.doneTitle')} text={t('email.doneText')}>
        <a className="button" href="/account">
          {t('common.toAccount')}
        </a>
      </Notice>
    );
  }
  const confirm = (): Promise<unknown> =>
    requestOnce('POST', '/api/account/email/confirm', { token }).catch((error: unknown) => {
      if (asApiError(error).code !== 'expired') throw error;
      // The server's page says which email the account has now.
      location.reload();
      throw ABANDONED;
    });
  return (
    <Card title={t('email.proofTitle')}>
      <dl className="facts">
        <Fact name={t('email.field')}>{email}</Fact>
        <Fact name={t('confirm.as')}>
          <Person user={user} />
          {username && <small className="muted">{username}</small>}
        </Fact>
      </dl>
      <ErrorText error={action.error} />
      <ActionButton action={action} className="button primary" work={() => checked(confirm)}>
        {t('email.confirm')}
      </ActionButton>
    </Card>
  );
}
