'use client';

import { type ReactNode, useEffect, useState } from 'react';
import { useTranslations } from 'use-intl';
import { useAccount } from '@/components/shell/use-account';
import { Card } from '@/components/ui/card';
import { Notice } from '@/components/ui/notice';
import type { AccountView } from '@/lib/shared/api-types';
import { EmailForm } from './email-form';
import { isGoingWell, PendingEmail } from './pending-email';

export function AddEmail({ initial, app, next }: { initial: AccountView; app?: string; next: string }): ReactNode {
  const t = useTranslations('email');
  const account = useAccount(initial);
  const { email, pending_email, pending_email_state } = account;
  const [retyping, setRetyping] = useState(false);
  useEffect(() => {
    if (email) location.replace(next);
  }, [email, next]);

  const skip = (
    <a className="quiet" href={next}>
      {t('skip')}
    </a>
  );
  const sentTo = email ?? (isGoingWell(account) && pending_email);
  if (sentTo && !retyping) {
    return (
      <Notice
        icon="mail"
        title={t('sentTitle')}
        text={t(pending_email_state === 'sending' ? 'sending' : 'sentText', { email: sentTo })}
      >
        <button type="button" className="button" onClick={() => setRetyping(true)}>
          {t('other')}
        </button>
        {skip}
      </Notice>
    );
  }
  return (
    <Card title={t('addTitle')} lead={app === undefined ? t('lead') : t('appLead', { app })}>
      <PendingEmail account={account} />
      <EmailForm onSent={() => setRetyping(false)} />
      {skip}
    </Card>
  );
}
