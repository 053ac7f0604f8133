import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { EmailForm } from '@/components/email/email-form';
import { PendingEmail } from '@/components/email/pending-email';
import { useReauthentication } from '@/components/reauthentication/reauthentication';
import { reloadAccount } from '@/components/shell/use-account';
import { ErrorText } from '@/components/ui/error-text';
import { ActionButton } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import { request } from '@/lib/browser/request';
import type { AccountView } from '@/lib/shared/api-types';

export function Email({ account }: { account: AccountView }): ReactNode {
  const { email, pending_email, network_mails } = account;
  const [t, common] = [useTranslations('email'), useTranslations('common')];
  const action = useAction();
  const checked = useReauthentication();
  const remove = (): Promise<void> => checked(() => request('DELETE', '/api/account/email')).then(reloadAccount);
  const cancel = (): Promise<void> => request('DELETE', '/api/account/email/pending').then(reloadAccount);
  const setMails = (body: object): Promise<void> =>
    checked(() => request('PUT', '/api/account/notifications', { body })).then(reloadAccount);
  return (
    <>
      <p className="hint">{t('lead')}</p>
      {email && (
        <div className="actions">
          <p className="row-title">{email}</p>
          <ActionButton action={action} className="button small" work={remove}>
            {t('remove')}
          </ActionButton>
        </div>
      )}
      {email && (
        <label className="checkbox">
          <input
            type="checkbox"
            checked={network_mails}
            onChange={() => action.run(() => setMails({ network_mails: !network_mails }))}
          />
          {t('networkMails')}
        </label>
      )}
      <ErrorText error={action.error} />
      <PendingEmail account={account} />
      {pending_email && (
        <div className="actions">
          <ActionButton action={action} className="button small" work={cancel}>
            {common('cancel')}
          </ActionButton>
        </div>
      )}
      <EmailForm />
    </>
  );
}
