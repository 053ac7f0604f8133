import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { ErrorText } from '@/components/ui/error-text';
import { Icon } from '@/components/ui/icon';
import { Row } from '@/components/ui/row';
import { useDeviceLabel, useDeviceName } from '@/components/ui/use-device-name';
import { useTimeAgo } from '@/components/ui/use-time-ago';
import { SECURE_PAGE } from '@/lib/platform/http/page-links';
import { EVENTS } from '@/lib/shared/events';
import { useActivity } from './account-data';

const WARN_FOR_SECONDS = 7 * 24 * 3600;
const WARNINGS: Record<string, 'cookieWarning' | 'tokenWarning' | undefined> = {
  cookie_reused: 'cookieWarning',
  token_reused: 'tokenWarning',
};

/** Shown for a week, or until the owner has acted on it. */
export function CopiedCookieWarning({ mayRevoke }: { mayRevoke: boolean }): ReactNode {
  const t = useTranslations('activity');
  const deviceName = useDeviceName();
  const timeAgo = useTimeAgo();
  const latest = useActivity().data?.activity.find(
    ({ kind }) => kind in WARNINGS || 'endsWarning' in EVENTS[kind].activity,
  );
  const warning = latest && WARNINGS[latest.kind];
  if (!warning || latest.seconds_ago > WARN_FOR_SECONDS) return null;
  return (
    <p className="callout" role="alert">
      <Icon name="warning" />
      <span>
        {t(warning, {
          device: deviceName(latest.device),
          address: latest.address,
          when: timeAgo(latest.seconds_ago),
        })}{' '}
        {mayRevoke && <a href={SECURE_PAGE}>{t('notMe')}</a>}
      </span>
    </p>
  );
}

export function Activity({ mayRevoke }: { mayRevoke: boolean }): ReactNode {
  const t = useTranslations('activity');
  const inWords = useDeviceLabel();
  const timeAgo = useTimeAgo();
  const { data, error } = useActivity();
  return (
    <>
      {mayRevoke && (
        <a className="button small" href={SECURE_PAGE}>
          {t('notMe')}
        </a>
      )}
      <ul className="rows">
        {data?.activity.map(({ id, kind, via, device, address, place_name, seconds_ago }) => (
          <Row
            key={id}
            icon={EVENTS[kind].activity.icon}
            title={t(kind, { via: via ?? '' })}
            notes={[inWords(device, place_name), `${address} · ${timeAgo(seconds_ago)}`]}
          />
        ))}
      </ul>
      <ErrorText error={error} />
    </>
  );
}
