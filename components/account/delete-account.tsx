import { type ReactNode, useState } from 'react';
import { useTranslations } from 'use-intl';
import { CURRENT_PASSWORD_INPUT } from '@/components/ui/credential-inputs';
import { ActionButton, Field, Form, FormError } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import { request } from '@/lib/browser/request';
import { continueTo } from '@/lib/browser/session';
import { Panel } from './panel';

export function DeleteAccount({ hasPassword }: { hasPassword: boolean }): ReactNode {
  const t = useTranslations();
  const action = useAction();
  const [asking, setAsking] = useState(false);
  const deleteAccount = async (body: object): Promise<void> => {
    await request('DELETE', '/api/account', { body });
    continueTo('/login');
  };
  return (
    <Panel title={t('account.delete')} lead={t('account.deleteLead')}>
      <Form action={action} onSubmit={deleteAccount}>
        {asking && hasPassword && (
          <Field
            action={action}
            label={t('account.deletePassword')}
            name="password"
            autoFocus
            {...CURRENT_PASSWORD_INPUT}
          />
        )}
        <FormError action={action} />
        <div className="actions">
          <button type="button" className="button" disabled={!action.ready} onClick={() => setAsking(!asking)}>
            {t(asking ? 'common.cancel' : 'account.delete')}
          </button>
          {asking && (
            <ActionButton action={action} className="button danger">
              {t('account.deleteForGood')}
            </ActionButton>
          )}
        </div>
      </Form>
    </Panel>
  );
}
