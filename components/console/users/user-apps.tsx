import type { ReactNode } from 'react';
import { Row } from '@/components/ui/row';
import type { UserDetail } from '@/lib/shared/admin-api-types';
import { USERS_MESSAGES } from '@/lib/shared/i18n/console/users';
import { Panel } from '../parts';
import { Refusals } from '../refusals';
import { useConsoleMessages } from '../use-messages';

export function UserApps({ person: { apps, refusals, disabled } }: { person: UserDetail }): ReactNode {
  const t = useConsoleMessages(USERS_MESSAGES);
  const verdictOn = ({ allowed, allow = [], has_network_rules }: UserDetail['apps'][number]): string => {
    if (allowed) return t(has_network_rules ? 'mayEnterNearby' : 'mayEnter');
    return disabled ? t('disabledMayNotEnter') : t('mayNotEnter', { groups: allow.join(', ') });
  };
  return (
    <>
      {refusals.length > 0 && (
        <Panel title={t('refusals')}>
          <Refusals entries={refusals} />
        </Panel>
      )}
      <Panel title={t('apps')} lead={apps.length === 0 ? t('none') : undefined}>
        <ul className="rows">
          {apps.map((app) => (
            <Row key={app.client_id} icon={app.allowed ? 'check' : 'cross'} title={app.name} notes={[verdictOn(app)]} />
          ))}
        </ul>
      </Panel>
    </>
  );
}
