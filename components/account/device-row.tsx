import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Row } from '@/components/ui/row';
import { useDeviceLabel, useDeviceName } from '@/components/ui/use-device-name';
import { useTimeAgo } from '@/components/ui/use-time-ago';
import type { DeviceView } from '@/lib/shared/api-types';

// An open page checks in every few seconds, and its last use is recorded once a minute.
const IN_USE_SECONDS = 90;

export function DeviceRow({
  session,
  below,
  children,
}: {
  session: DeviceView;
  below?: ReactNode;
  children: ReactNode;
}): ReactNode {
  const t = useTranslations('devices');
  const [deviceName, inWords] = [useDeviceName(), useDeviceLabel()];
  const timeAgo = useTimeAgo();
  const {
    device,
    app,
    via,
    approved_by,
    address,
    place_name,
    expires_in,
    last_used_seconds_ago: idleSeconds,
  } = session;
  const title = (
    <>
      {app && `${app} · `}
      {inWords(device, place_name)} {session.current && <span className="badge">{t('current')}</span>}
    </>
  );
  const use = idleSeconds < IN_USE_SECONDS ? t('inUse') : t('lastUsed', { when: timeAgo(idleSeconds) });
  const notes = [
    t(via, { device: deviceName(approved_by ?? '') }),
    `${address} · ${use}`,
    expires_in !== undefined && t('short', { minutes: String(Math.ceil(expires_in / 60)) }),
  ];
  return (
    <Row icon={/iPhone|· Android$/.test(device) ? 'phone' : 'screen'} title={title} notes={notes} below={below}>
      {children}
    </Row>
  );
}
