import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Fact, Person } from '@/components/ui/facts';
import { useDeviceLabel } from '@/components/ui/use-device-name';
import type { Profile, Scan } from '@/lib/shared/api-types';

/** Who asks, in words first, and to be let in as whom. */
export function Requester({ scan: { screen, app, user_code }, user }: { scan: Scan; user: Profile }): ReactNode {
  const t = useTranslations('confirm');
  const network = screen.same_network ? 'sameNetwork' : screen.familiar ? 'familiarNetwork' : 'otherNetwork';
  return (
    <>
      <div className="centered-text">
        <p className="requester">{useDeviceLabel()(screen.device, screen.place_name)}</p>
        <p className="hint">
          {t(network)} · {screen.address}
        </p>
      </div>
      <dl className="facts">
        <Fact name={t('as')}>
          <Person user={user} />
        </Fact>
        {app && (
          <Fact name={t('app')}>
            {app.name}
            {app.reverse && <small className="muted">{t('signsPhonesIn')}</small>}
          </Fact>
        )}
        <div className="facts-code">
          <dt>{t('compare')}</dt>
          <dd className="short-code">{user_code}</dd>
        </div>
      </dl>
    </>
  );
}
