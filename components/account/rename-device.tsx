import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { ActionButton, Field, Form, FormError } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import { request } from '@/lib/browser/request';
import type { DeviceView } from '@/lib/shared/api-types';
import { reloadAccountData } from './account-data';

export function RenameDevice({ session, onDone }: { session: DeviceView; onDone: () => void }): ReactNode {
  const t = useTranslations();
  const action = useAction();
  const rename = async (body: object): Promise<void> => {
    await request('PATCH', `/api/sessions/${session.id}`, { body });
    await reloadAccountData();
    onDone();
  };
  return (
    <Form action={action} onSubmit={rename}>
      <Field
        action={action}
        label={t('devices.name')}
        name="name"
        defaultValue={session.name}
        autoComplete="off"
        autoFocus
      />
      <FormError action={action} />
      <div className="actions">
        <ActionButton action={action}>{t('account.save')}</ActionButton>
      </div>
    </Form>
  );
}
