'use client';

import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { useSession } from '@/components/shell/use-session';
import { Avatar } from '@/components/ui/avatar';
import { ErrorText } from '@/components/ui/error-text';
import { ActionButton } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import { signOut } from '@/lib/browser/session';
import { can } from '@/lib/core/session/abilities';
import { withReturn } from '@/lib/platform/http/page-links';
import type { SessionView } from '@/lib/shared/wire';
import { Activity, CopiedCookieWarning } from './activity';
import { DeleteAccount } from './delete-account';
import { Devices } from './devices';
import { PasswordForm } from './password-form';
import { ProfileForm } from './profile-form';
import { ToPhone } from './to-phone';

interface AccountProps {
  initialSession: SessionView;
  /** Absent when the account has no password. */
  username?: string;
}

export function Account({ initialSession, username }: AccountProps): ReactNode {
  const t = useTranslations('account');
  const [session, setSession] = useSession(initialSession);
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
          <p className="muted">{username ?? t('title')}</p>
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
      {mayManage && username && <PasswordForm username={username} />}
      <Activity />
      {mayManage && <DeleteAccount hasPassword={username !== undefined} />}
    </div>
  );
}
