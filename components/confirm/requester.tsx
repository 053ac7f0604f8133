import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Fact, Person } from '@/components/ui/facts';
import { Icon } from '@/components/ui/icon';
import { useDeviceLabel } from '@/components/ui/use-device-name';
import type { Profile, Scan } from '@/lib/shared/api-types';

function Replaces({ device, name, others }: NonNullable<Scan['replaces']>): ReactNode {
  const t = useTranslations('confirm');
  const label = useDeviceLabel()(device);
  // Isolated as by <bdi>, so that a name cannot reorder the sentence.
  const values = { device: name ? `\u2068${name}\u2069 (${label})` : label, count: String(others) };
  return (
    <p className="callout">
      <Icon name="screen" />
      {t(others ? 'replacesSeveral' : 'replaces', values)}
    </p>
  );
}

/** Who asks, in words first, and to be let in as whom. */
export function Requester({
  scan: { screen, app, user_code, replaces },
  user,
}: {
  scan: Scan;
  user: Profile;
}): ReactNode {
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
      {replaces && <Replaces {...replaces} />}
    </>
  );
}
