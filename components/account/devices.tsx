import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { ErrorText } from '@/components/ui/error-text';
import { ActionButton } from '@/components/ui/form';
import { Picture } from '@/components/ui/picture';
import { useAction } from '@/components/ui/use-action';
import { useDeviceName } from '@/components/ui/use-device-name';
import { asApiError, request } from '@/lib/browser/request';
import { withReturn } from '@/lib/platform/http/page-links';
import type { DeviceView } from '@/lib/shared/wire';
import { reloadAccountData, useDevices, useTimeAgo } from './account-data';
import { Panel } from './panel';

// An open page checks in every few seconds, and its last use is recorded once a minute.
const IN_USE_SECONDS = 90;

function DeviceRow({ session, children }: { session: DeviceView; children: ReactNode }): ReactNode {
  const t = useTranslations('devices');
  const deviceName = useDeviceName();
  const timeAgo = useTimeAgo();
  const idleSeconds = session.last_used_seconds_ago;
  return (
    <li>
      <Picture name={/iPhone|· Android$/.test(session.device) ? 'phone' : 'screen'} />
      <div className="row-text">
        <p className="row-title">
          {session.app && `${session.app} · `}
          {deviceName(session.device)} {session.current && <span className="badge">{t('current')}</span>}
        </p>
        <p className="hint">{t(session.via, { device: deviceName(session.approved_by ?? '') })}</p>
        <p className="hint">
          {session.address} ·{' '}
          {idleSeconds < IN_USE_SECONDS ? t('inUse') : t('lastUsed', { when: timeAgo(idleSeconds) })}
        </p>
      </div>
      {children}
    </li>
  );
}

export function Devices({ mayManage }: { mayManage: boolean }): ReactNode {
  const t = useTranslations();
  const deviceName = useDeviceName();
  const router = useRouter();
  const action = useAction();
  const { data, error } = useDevices();
  const sessions = [...(data?.sessions ?? [])].sort((a, b) => Number(b.current) - Number(a.current));

  const revoke = async (url: string): Promise<void> => {
    if (!mayManage) return router.push(withReturn('/signin', '/account'));
    await request('DELETE', url).catch((thrown: unknown) => {
      // Already gone is what was asked for.
      if (asApiError(thrown).code !== 'not_found') throw thrown;
    });
    await reloadAccountData();
  };

  return (
    <Panel id="devices" title={t('devices.title')}>
      {!data && !error && <p className="muted">{t('devices.loading')}</p>}
      <ul className="rows">
        {sessions.map((session) => (
          <DeviceRow key={session.id} session={session}>
            {!session.current && (
              <ActionButton
                action={action}
                className="button small"
                aria-label={t('devices.endNamed', { device: deviceName(session.device) })}
                work={() => revoke(`/api/sessions/${session.id}`)}
              >
                {t('devices.end')}
              </ActionButton>
            )}
          </DeviceRow>
        ))}
      </ul>
      <ErrorText error={action.error ?? error} />
      <div className="actions">
        {sessions.length > 1 && (
          <ActionButton action={action} work={() => revoke('/api/sessions')}>
            {t('devices.endOthers')}
          </ActionButton>
        )}
        {mayManage && (
          <a className="button" href="/link">
            {t('account.approveLogin')}
          </a>
        )}
      </div>
    </Panel>
  );
}
