import { type ReactNode, useState } from 'react';
import { useTranslations } from 'use-intl';
import { NewPasswordField, UsernameField } from '@/components/sign-in/credential-fields';
import { CURRENT_PASSWORD_INPUT } from '@/components/ui/credential-inputs';
import { ActionButton, Field, Form, FormError } from '@/components/ui/form';
import { Row } from '@/components/ui/row';
import { useAction } from '@/components/ui/use-action';
import { requestOnce } from '@/lib/browser/request-once';
import type { AccountView } from '@/lib/shared/api-types';
import { useCredentialChange } from './use-credential-change';

const PASSWORD_URL = '/api/account/password';

export function PasswordRow({
  account: { username, has_password },
  hasOtherWays,
}: {
  account: AccountView;
  hasOtherWays: boolean;
}): ReactNode {
  const t = useTranslations();
  const action = useAction();
  const change = useCredentialChange();
  const [step, setStep] = useState<'closed' | 'open' | 'changed'>('closed');
  const save = async (body: object): Promise<void> => {
    await change(() => requestOnce('POST', PASSWORD_URL, body));
    setStep(has_password ? 'changed' : 'closed');
  };
  const remove = (): Promise<void> => change(() => requestOnce('DELETE', PASSWORD_URL)).then(() => setStep('closed'));
  const form = (
    <Form action={action} onSubmit={save}>
      {has_password && <p className="hint">{t('account.passwordLead')}</p>}
      <UsernameField action={action} known={username} />
      {has_password && (
        <Field
          action={action}
          label={t('account.currentPassword')}
          name="current_password"
          {...CURRENT_PASSWORD_INPUT}
        />
      )}
      <NewPasswordField action={action} label={t('account.newPassword')} name="new_password" />
      <FormError action={action} />
      <div className="actions">
        <ActionButton action={action}>{t(has_password ? 'account.changePassword' : 'account.save')}</ActionButton>
        {has_password && hasOtherWays && (
          <ActionButton action={action} className="quiet" work={remove}>
            {t('ways.removePassword')}
          </ActionButton>
        )}
      </div>
    </Form>
  );
  const done = (
    <p className="success" role="status">
      {t('account.passwordChanged')}
    </p>
  );
  const name = t('account.password');
  return (
    <Row
      icon="lock"
      title={name}
      notes={[t(has_password ? 'ways.passwordSet' : 'ways.passwordUnset')]}
      below={step === 'open' ? form : step === 'changed' && done}
    >
      <button
        type="button"
        className="button small"
        aria-label={has_password ? t('ways.editNamed', { name }) : t('ways.addPassword')}
        aria-expanded={step === 'open'}
        onClick={() => setStep(step === 'open' ? 'closed' : 'open')}
      >
        {t(has_password ? 'ways.edit' : 'ways.add')}
      </button>
    </Row>
  );
}
