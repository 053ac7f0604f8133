import type { ReactNode } from 'react';
import { ConfirmButton, ErrorAlert, Loading, Panel } from '@/components/console/parts';
import { useAdmin, useAdminCall } from '@/components/console/use-admin';
import { useConsoleMessages } from '@/components/console/use-messages';
import { useTime } from '@/components/console/use-time';
import { useAction } from '@/components/ui/use-action';
import type { KeyView } from '@/lib/shared/delivery-api-types';
import { WEBHOOKS_AND_KEYS_MESSAGES } from '@/lib/shared/i18n/console/webhooks-and-keys';

function KeyFacts({ signingKey }: { signingKey: KeyView }): ReactNode {
  const t = useConsoleMessages(WEBHOOKS_AND_KEYS_MESSAGES);
  const time = useTime();
  const { kid, state, opens, signs_from, published_until } = signingKey;
  const notes = [
    state === 'standby' && t('standbyNote'),
    state === 'scheduled' && t('signsFrom', { time: time(signs_from) }),
    state === 'signing' && signs_from && t('signsSince', { time: time(signs_from) }),
    state === 'retiring' && published_until && t('publishedUntil', { time: time(published_until) }),
    state === 'retired' && t('retiredNote'),
    !opens && t('locked'),
  ];
  return (
    <div className="row-text">
      <p className="row-title">{t(state)}</p>
      <code>{kid}</code>
      <p className="hint">{notes.filter(Boolean).join(' ')}</p>
    </div>
  );
}

export function Keys(): ReactNode {
  const t = useConsoleMessages(WEBHOOKS_AND_KEYS_MESSAGES);
  const call = useAdminCall();
  const action = useAction();
  const { data, error, mutate } = useAdmin<{ keys: KeyView[] }>('keys');
  const rotate = (body: object) => (): Promise<unknown> => call('POST', 'keys/rotate', body).then(() => mutate());
  const isScheduled = data?.keys.some(({ state, opens }) => opens && state === 'scheduled');
  return (
    <Panel title={t('keys')} lead={t('keysLead')}>
      {!data && <Loading error={error} retry={mutate} />}
      <ul className="rows">
        {data?.keys.map((key) => (
          <li key={key.kid} className="row">
            <KeyFacts signingKey={key} />
            {(key.state === 'retiring' || key.state === 'retired') && (
              <div className="actions">
                <ConfirmButton
                  action={action}
                  work={() => call('DELETE', `keys/${key.kid}`).finally(() => void mutate())}
                >
                  {t('withdraw')}
                </ConfirmButton>
              </div>
            )}
          </li>
        ))}
      </ul>
      <ErrorAlert error={action.error} />
      {isScheduled && <p className="callout">{t('scheduledNote')}</p>}
      <div className="actions">
        <ConfirmButton action={action} work={rotate({ now: isScheduled })}>
          {t(isScheduled ? 'rotateNow' : 'rotate')}
        </ConfirmButton>
      </div>
      <details>
        <summary>{t('leaked')}</summary>
        <p className="hint">{t('leakedNote')}</p>
        <div className="actions">
          <ConfirmButton action={action} work={rotate({ leaked: true })}>
            {t('replaceAll')}
          </ConfirmButton>
        </div>
      </details>
    </Panel>
  );
}
