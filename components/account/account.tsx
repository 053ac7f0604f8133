'use client';

import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { useAccount } from '@/components/shell/use-account';
import { useSession } from '@/components/shell/use-session';
import { Avatar } from '@/components/ui/avatar';
import { ErrorText } from '@/components/ui/error-text';
import { ActionButton } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import { signOut } from '@/lib/browser/session';
import { can } from '@/lib/core/session/abilities';
import { withReturn } from '@/lib/platform/http/page-links';
import type { AccountView, SessionView } from '@/lib/shared/wire';
import { Activity, CopiedCookieWarning } from './activity';
import { DeleteAccount } from './delete-account';
import { Devices } from './devices';
import { EmailPanel } from './email-panel';
import { PasswordForm } from './password-form';
import { ProfileForm } from './profile-form';
import { ToPhone } from './to-phone';

interface AccountProps {
  initialSession: SessionView;
  initialAccount: AccountView;
  sendsMail: boolean;
}

export function Account({ initialSession, initialAccount, sendsMail }: AccountProps): ReactNode {
  const t = useTranslations('account');
  const [session, setSession] = useSession(initialSession);
  const account = useAccount(initialAccount);
  const { username, email, groups } = account;
  const leaving = useAction();
  const mayManage = can(session.via, 'manage');

  return (
    <div className="account">
      <div className="account-head">
        <Avatar user={session.user} size={64} />
        <div className="account-name">
          <h1>
            <bdi>{session.user.nick}</bdi>
          </h1>
          <p className="muted">{[username, email].filter(Boolean).join(' · ') || t('title')}</p>
          {groups.length > 0 && <p className="hint">{t('groups', { groups: groups.join(', ') })}</p>}
        </div>
        <ActionButton action={leaving} work={() => signOut().then(() => location.replace('/login'))}>
          {t('signOut')}
        </ActionButton>
      </div>
      <ErrorText error={leaving.error} />
      <CopiedCookieWarning />
      {!mayManage && (
        <div className="panel offer">
          <p>{t('limited')}</p>
          <a className="button primary" href={withReturn('/signin', '/account')}>
            {t('signInProperly')}
          </a>
        </div>
      )}
      <Devices mayManage={mayManage} />
      {can(session.via, 'hand_over') && <ToPhone />}
      <ProfileForm user={session.user} onSaved={setSession} />
      {mayManage && sendsMail && <EmailPanel account={account} />}
      {mayManage && username && <PasswordForm username={username} />}
      <Activity />
      {mayManage && <DeleteAccount hasPassword={account.has_password} />}
    </div>
  );
}
