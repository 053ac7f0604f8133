import { type ReactNode, useState } from 'react';
import { useTranslations } from 'use-intl';
import { useReauthentication } from '@/components/reauthentication/reauthentication';
import { CURRENT_PASSWORD_INPUT } from '@/components/ui/credential-inputs';
import { ActionButton, Field, Form, FormError } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import { requestOnce } from '@/lib/browser/request-once';
import { continueTo } from '@/lib/browser/session';

export function DeleteAccount({ nick, hasPassword }: { nick: string; hasPassword: boolean }): ReactNode {
  const t = useTranslations();
  const action = useAction();
  const checked = useReauthentication();
  const [isAsking, setAsking] = useState(false);
  const deleteAccount = async (body: object): Promise<void> => {
    if (!isAsking) return setAsking(true);
    await checked(() => requestOnce('DELETE', '/api/account', body));
    continueTo('/login');
  };
  return (
    <Form action={action} onSubmit={deleteAccount}>
      <p className="hint">{t('account.deleteLead')}</p>
      {hasPassword && (
        <Field action={action} label={t('account.deletePassword')} name="password" {...CURRENT_PASSWORD_INPUT} />
      )}
      {isAsking && <p role="alert">{t('account.deleteQuestion', { nick })}</p>}
      <FormError action={action} />
      <div className="actions">
        {/* In the place of the first button, so that a double tap cancels. */}
        {isAsking && (
          <button type="button" className="button" autoFocus onClick={() => setAsking(false)}>
            {t('common.cancel')}
          </button>
        )}
        <ActionButton action={action} className="button danger">
          {t(isAsking ? 'account.deleteYes' : 'account.deleteForGood')}
        </ActionButton>
      </div>
    </Form>
  );
}
