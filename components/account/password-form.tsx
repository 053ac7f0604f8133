import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { NewPasswordField, UsernameField } from '@/components/sign-in/credential-fields';
import { CURRENT_PASSWORD_INPUT } from '@/components/ui/credential-inputs';
import { ActionButton, Field, Form, FormError } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import { request } from '@/lib/browser/request';
import { reloadAccountData } from './account-data';
import { Panel } from './panel';

export function PasswordForm({ username }: { username: string }): ReactNode {
  const t = useTranslations();
  const action = useAction();
  const change = async (body: object, form: HTMLFormElement): Promise<void> => {
    await request('POST', '/api/account/password', { body });
    form.reset();
    await reloadAccountData();
  };
  return (
    <Panel title={t('account.password')} lead={t('account.passwordLead')}>
      <Form action={action} onSubmit={change}>
        <UsernameField action={action} known={username} />
        <Field
          action={action}
          label={t('account.currentPassword')}
          name="current_password"
          {...CURRENT_PASSWORD_INPUT}
        />
        <NewPasswordField action={action} label={t('account.newPassword')} name="new_password" />
        <FormError action={action} />
        <div className="actions">
          <ActionButton action={action}>{t('account.changePassword')}</ActionButton>
          <p className="success" role="status">
            {action.succeeded && t('account.passwordChanged')}
          </p>
        </div>
      </Form>
    </Panel>
  );
}
