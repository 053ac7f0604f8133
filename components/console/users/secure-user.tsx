import { type ReactNode, useState } from 'react';
import { AccessList, useSelection } from '@/components/access/access-list';
import { ActionButton } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import type { AccessItem } from '@/lib/shared/api-types';
import { USERS_MESSAGES } from '@/lib/shared/i18n/console/users';
import { ConfirmButton, ErrorAlert, Panel } from '../parts';
import { reloadAdmin, useAdminCall } from '../use-admin';
import { useConsoleMessages } from '../use-messages';
import { ShownLink } from './shown-link';

export function SecureUser({ id }: { id: string }): ReactNode {
  const t = useConsoleMessages(USERS_MESSAGES);
  const action = useAction();
  const call = useAdminCall();
  const [items, setItems] = useState<AccessItem[]>();
  const [result, setResult] = useState<{ recovery_url?: string }>();
  const selection = useSelection(items ?? []);
  const review = async (): Promise<void> => {
    setItems((await call<{ items: AccessItem[] }>('GET', `users/${id}/access`)).items);
    setResult(undefined);
  };
  const secure = async (): Promise<void> => {
    const keep = selection.kept.map((item) => item.id);
    // Also after a refusal, since the list is then out of date.
    setResult(await call<object>('POST', `users/${id}/secure`, { keep }).finally(() => setItems(undefined)));
    await reloadAdmin(`users/${id}`);
  };
  return (
    <Panel title={t('secure')} lead={t(items ? 'tick' : 'secureLead')}>
      <AccessList selection={selection} />
      <ErrorAlert error={action.error} />
      <div className="actions">
        {items ? (
          <ConfirmButton action={action} work={secure}>
            {t('revokeRest')}
          </ConfirmButton>
        ) : (
          <ActionButton action={action} work={review}>
            {t('review')}
          </ActionButton>
        )}
        <p className="success" role="status">
          {result && t('secured')}
        </p>
      </div>
      {result?.recovery_url && <ShownLink url={result.recovery_url} label={t('recoveryLink')} hint={t('stranded')} />}
    </Panel>
  );
}
