import { type ReactNode, useState } from 'react';
import { useTranslations } from 'use-intl';
import { useReauthentication } from '@/components/reauthentication/reauthentication';
import { CURRENT_PASSWORD_INPUT } from '@/components/ui/credential-inputs';
import { ActionButton, Field, Form, FormError } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import { request } from '@/lib/browser/request';
import { continueTo } from '@/lib/browser/session';

export function DeleteAccount({ nick, hasPassword }: { nick: string; hasPassword: boolean }): ReactNode {
  const t = useTranslations();
  const action = useAction();
  const checked = useReauthentication();
  const [isAsking, setAsking] = useState(false);
  const deleteAccount = async (body: object): Promise<void> => {
    await checked(() => request('DELETE', '/api/account', { body }));
    continueTo('/login');
  };
  const lead = <p className="hint">{t('account.deleteLead')}</p>;
  if (!isAsking) {
    return (
      <div className="stack">
        {lead}
        <div className="actions">
          <button type="button" className="button" disabled={!action.ready} onClick={() => setAsking(true)}>
            {t('account.delete')}
          </button>
        </div>
      </div>
    );
  }
  return (
    <Form action={action} onSubmit={deleteAccount}>
      {lead}
      <p role="alert">{t('account.deleteQuestion', { nick })}</p>
      {hasPassword && (
        <Field action={action} label={t('account.deletePassword')} name="password" {...CURRENT_PASSWORD_INPUT} />
      )}
      <FormError action={action} />
      <div className="actions">
        <button type="button" className="button" autoFocus onClick={() => setAsking(false)}>
          {t('common.cancel')}
        </button>
        <ActionButton action={action} className="button danger">
          {t('account.deleteForGood')}
        </ActionButton>
      </div>
    </Form>
  );
}
