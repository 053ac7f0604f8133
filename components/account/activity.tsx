import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { ErrorText } from '@/components/ui/error-text';
import { Picture } from '@/components/ui/picture';
import { useDeviceName } from '@/components/ui/use-device-name';
import type { PictureName } from '@/lib/shared/pictures';
import type { ActivityKind } from '@/lib/shared/wire';
import { useActivity, useTimeAgo } from './account-data';
import { Panel } from './panel';

const WARN_FOR_SECONDS = 7 * 24 * 3600;
const PICTURE_OF: Record<ActivityKind, PictureName> = {
  signed_in: 'check',
  wrong_password: 'cross',
  login_cancelled: 'cross',
  wrong_number: 'cross',
  cookie_reused: 'warning',
  password_changed: 'lock',
  email_changed: 'mail',
  recovered: 'lock',
};

/** Shown for a week, or until the password is changed. */
export function CopiedCookieWarning(): ReactNode {
  const t = useTranslations('activity');
  const deviceName = useDeviceName();
  const timeAgo = useTimeAgo();
  const latest = useActivity().data?.activity.find(
    ({ kind }) => kind === 'cookie_reused' || kind === 'password_changed' || kind === 'recovered',
  );
  if (latest?.kind !== 'cookie_reused' || latest.seconds_ago > WARN_FOR_SECONDS) return null;
  return (
    <p className="callout" role="alert">
      <Picture name="warning" />
      {t('cookieWarning', {
        device: deviceName(latest.device),
        address: latest.address,
        when: timeAgo(latest.seconds_ago),
      })}
    </p>
  );
}

export function Activity(): ReactNode {
  const t = useTranslations('activity');
  const deviceName = useDeviceName();
  const timeAgo = useTimeAgo();
  const { data, error } = useActivity();
  return (
    <Panel title={t('title')}>
      <ul className="rows">
        {data?.activity.map(({ id, kind, via, device, address, seconds_ago }) => (
          <li key={id}>
            <Picture name={PICTURE_OF[kind]} />
            <div className="row-text">
              <p className="row-title">{t(kind, { via: via ?? '' })}</p>
              <p className="hint">
                {deviceName(device)} · {address} · {timeAgo(seconds_ago)}
              </p>
            </div>
          </li>
        ))}
      </ul>
      <ErrorText error={error} />
    </Panel>
  );
}
