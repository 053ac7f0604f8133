import type { ReactNode } from 'react';
import { useAction } from '@/components/ui/use-action';
import type { StoredWarning } from '@/lib/shared/admin-api-types';
import { SHELL_MESSAGES } from '@/lib/shared/i18n/console/shell';
import { ConfirmButton, ErrorAlert } from './parts';
import { reloadAdmin, useAdmin, useAdminCall } from './use-admin';
import { useConsoleMessages } from './use-messages';

function DeleteUnreadable({ kind, name }: StoredWarning): ReactNode {
  const t = useConsoleMessages(SHELL_MESSAGES);
  const [action, call] = [useAction(), useAdminCall()];
  const remove = async (): Promise<void> => {
    if (kind === 'settings') await call('PATCH', kind, { [name]: null });
    else await call('DELETE', kind === 'brand' ? kind : `${kind}/${encodeURIComponent(name)}`);
    await Promise.all([reloadAdmin('warnings'), reloadAdmin(kind)]);
  };
  return (
    <div className="actions">
      <ConfirmButton action={action} work={remove}>
        {t('delete')}
      </ConfirmButton>
      <ErrorAlert error={action.error} />
    </div>
  );
}

/** Names the stored entries of one kind that are not in use. The server words them, as it does doctor's findings. */
export function StoredWarnings({ of }: { of: StoredWarning['kind'] }): ReactNode {
  const { data } = useAdmin<{ warnings: StoredWarning[] }>('warnings');
  return data?.warnings
    .filter(({ kind }) => kind === of)
    .map((warning) => (
      <div key={warning.text} className="callout stack">
        <p lang="en">{warning.text}</p>
        {warning.unreadable && <DeleteUnreadable {...warning} />}
      </div>
    ));
}
