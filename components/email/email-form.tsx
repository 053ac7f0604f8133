import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { useReauthentication } from '@/components/reauthentication/reauthentication';
import { reloadAccount } from '@/components/shell/use-account';
import { ActionButton, Field, Form, FormError } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import { requestOnce } from '@/lib/browser/request-once';

export function EmailForm({ onSent }: { onSent?: () => void }): ReactNode {
  const t = useTranslations('email');
  const action = useAction();
  const checked = useReauthentication();
  const send = async (body: object): Promise<void> => {
    await checked(() => requestOnce('PUT', '/api/account/email', body));
    await reloadAccount();
    onSent?.();
  };
  return (
    <Form action={action} onSubmit={send}>
      <Field action={action} label={t('field')} name="email" type="email" autoComplete="email" required />
      <FormError action={action} />
      <ActionButton action={action} className="button primary">
        {t('send')}
      </ActionButton>
    </Form>
  );
}
