import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Row } from '@/components/ui/row';
import { useDeviceLabel, useDeviceName, withApp } from '@/components/ui/use-device-name';
import { useTimeAgo } from '@/components/ui/use-time-ago';
import type { DeviceView } from '@/lib/shared/api-types';

// An open page checks in every few seconds, and its last use is recorded once a minute.
const IN_USE_SECONDS = 90;

export function DeviceRow({
  session,
  link,
  below,
  children,
}: {
  session: DeviceView;
  /** A lesser action, under the notes. */
  link?: ReactNode;
  below?: ReactNode;
  children: ReactNode;
}): ReactNode {
  const t = useTranslations('devices');
  const [deviceName, inWords] = [useDeviceName(), useDeviceLabel()];
  const timeAgo = useTimeAgo();
  const {
    name,
    device,
    app,
    via,
    approved_by,
    address,
    place_name,
    expires_in,
    last_used_seconds_ago: idleSeconds,
  } = session;
  const label = withApp(app, device, inWords(device, place_name));
  const title = (
    <>
      <bdi>{name ?? label}</bdi> {session.current && <span className="badge">{t('current')}</span>}
    </>
  );
  const use = idleSeconds < IN_USE_SECONDS ? t('inUse') : t('lastUsed', { when: timeAgo(idleSeconds) });
  const notes = [
    // A stranger can choose the name, so it never hides what is known.
    name && label,
    t(via, { device: deviceName(approved_by ?? '') }),
    `${address} · ${use}`,
    expires_in !== undefined && t('short', { minutes: String(Math.ceil(expires_in / 60)) }),
    link,
  ];
  return (
    <Row icon={/iPhone|· Android$/.test(device) ? 'phone' : 'screen'} title={title} notes={notes} below={below}>
      {children}
    </Row>
  );
}
