import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Avatar } from '@/components/ui/avatar';
import { ErrorText } from '@/components/ui/error-text';
import { ActionButton } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import { signOut } from '@/lib/browser/session';
import type { AccountView, Profile } from '@/lib/shared/api-types';
import { roleOf } from '@/lib/shared/roles';

const isKiosk = (): boolean => new URLSearchParams(location.search).get('kiosk') === '1';

export function AccountHead({
  user,
  account: { username, email, groups },
}: {
  user: Profile;
  account: AccountView;
}): ReactNode {
  const t = useTranslations('account');
  const leaving = useAction();
  return (
    <>
      <div className="account-head">
        <Avatar user={user} size={56} />
        <div className="account-name">
          <h1>
            <bdi>{user.nick}</bdi>
          </h1>
          <p className="hint">{[username, email].filter(Boolean).join(' · ') || t('title')}</p>
          {groups.length > 0 && <p className="hint">{t('groups', { groups: groups.join(', ') })}</p>}
          {roleOf(groups) && <a href="/admin">{t('console')}</a>}
        </div>
        <ActionButton
          action={leaving}
          className="quiet"
          work={() => signOut().then(() => location.replace(isKiosk() ? '/login?kiosk=1' : '/login'))}
        >
          {t('signOut')}
        </ActionButton>
      </div>
      <ErrorText error={leaving.error} />
    </>
  );
}
