'use client';

import { type ReactNode, useState } from 'react';
import { useTranslations } from 'use-intl';
import { ExpiredLink } from '@/components/shell/error-pages';
import { ErrorText } from '@/components/ui/error-text';
import { ActionButton } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { useAction } from '@/components/ui/use-action';
import { useLinkExpiry } from '@/components/ui/use-link-expiry';
import { requestOnce } from '@/lib/browser/request-once';

interface AcceptProps {
  invitation: string;
  groups: string[];
  isSetup?: boolean;
  nick: string;
  returnTo?: string;
  /** The form for a new account. */
  children: ReactNode;
}

/** For someone who is already signed in. */
export function AcceptInvitation({ invitation, groups, isSetup, nick, returnTo, children }: AcceptProps): ReactNode {
  const t = useTranslations('signUp');
  const action = useAction();
  const { isDead, watch } = useLinkExpiry();
  const [asNewcomer, setAsNewcomer] = useState(false);
  if (isDead) return <ExpiredLink />;
  if (asNewcomer) return children;
  const accept = async (): Promise<void> => {
    await watch(requestOnce('POST', '/api/account/invitation', { invitation }));
    location.replace(returnTo ?? '/account');
  };
  return (
    <Notice
      icon="mail"
      title={t(isSetup ? 'setupTitle' : 'invitedTitle')}
      text={t('invitedGroups', { groups: groups.join(', ') })}
    >
      <ErrorText error={action.error} />
      <ActionButton action={action} className="button primary wrapping" work={accept}>
        {t('acceptAs', { nick })}
      </ActionButton>
      <button type="button" className="quiet" disabled={!action.ready} onClick={() => setAsNewcomer(true)}>
        {t('newAccount')}
      </button>
    </Notice>
  );
}
