import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import type { AccountView } from '@/lib/shared/api-types';

export const isGoingWell = ({ pending_email_state: state }: AccountView): boolean =>
  state === 'sending' || state === 'sent';

/** How far the verification of a new email has come. */
export function PendingEmail({ account }: { account: AccountView }): ReactNode {
  const t = useTranslations('email');
  const { pending_email: email, pending_email_state: state } = account;
  if (email === null || state === null) return null;
  return (
    <p className={isGoingWell(account) ? 'success' : 'error'} role="status">
      {t(state === 'sent' ? 'pending' : state, { email })}
    </p>
  );
}
