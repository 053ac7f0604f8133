import type { ReactNode } from 'react';
import { ConfirmButton, ErrorAlert, Loading, Panel } from '@/components/console/parts';
import { type Pages, reloadAdmin, useAdminCall, useAdminPages } from '@/components/console/use-admin';
import { useConsoleMessages } from '@/components/console/use-messages';
import { useTime } from '@/components/console/use-time';
import { ActionButton } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import type { DeliveryPage, DeliveryState, DeliveryView } from '@/lib/shared/delivery-api-types';
import { SHELL_MESSAGES } from '@/lib/shared/i18n/console/shell';
import { WEBHOOKS_AND_KEYS_MESSAGES } from '@/lib/shared/i18n/console/webhooks-and-keys';

// Long enough for a node to pick a message up and hear from a receiver that is well.
const ATTEMPT_MS = 2000;

interface DeliveryList {
  state: DeliveryState;
  list: Pages<DeliveryPage>;
  /** Of both lists, since a retry moves a message from one to the other. */
  reload: () => Promise<unknown>;
}

function DeliveryRow({ delivery, children }: { delivery: DeliveryView; children: ReactNode }): ReactNode {
  const t = useConsoleMessages(WEBHOOKS_AND_KEYS_MESSAGES);
  const time = useTime();
  const { kind, receiver, subject, attempts, failure, created_at, next_attempt_at, given_up_at } = delivery;
  const end = given_up_at ? t('givenUpAt', { time: time(given_up_at) }) : t('nextAt', { time: time(next_attempt_at) });
  return (
    <li className="row">
      <div className="row-text">
        <p className="row-title">{t(kind, { receiver: receiver ?? '', subject })}</p>
        <p className="failure" lang="en">
          {failure}
        </p>
        <p className="hint">{[time(created_at), t('attempts', { count: attempts }), end].join(' · ')}</p>
      </div>
      <div className="actions">{children}</div>
    </li>
  );
}

function List({ state, list, reload }: DeliveryList): ReactNode {
  const [t, shell] = [useConsoleMessages(WEBHOOKS_AND_KEYS_MESSAGES), useConsoleMessages(SHELL_MESSAGES)];
  const call = useAdminCall();
  const action = useAction();
  const deliveries = list.pages?.flatMap((page) => page.deliveries);
  const retry = (path: string) => (): Promise<unknown> =>
    call('POST', `deliveries/${path}`)
      .then(() => new Promise((resolve) => setTimeout(resolve, ATTEMPT_MS)))
      .finally(reload);
  return (
    <Panel title={t(state)} lead={t(`${state}Lead`)}>
      {(!deliveries || list.error) && <Loading error={list.error} retry={list.reload} />}
      {deliveries?.length === 0 && <p className="muted">{t(`${state}None`)}</p>}
      <ErrorAlert error={action.error} />
      <ul className="rows">
        {deliveries?.map((delivery) => (
          <DeliveryRow key={delivery.id} delivery={delivery}>
            <ActionButton action={action} work={retry(`${delivery.id}/retry`)}>
              {t('retry')}
            </ActionButton>
            <ConfirmButton action={action} work={() => call('DELETE', `deliveries/${delivery.id}`).finally(reload)}>
              {t('discard')}
            </ConfirmButton>
          </DeliveryRow>
        ))}
      </ul>
      <div className="actions">
        {list.more && (
          <button type="button" className="button small" onClick={list.more}>
            {shell('more')}
          </button>
        )}
        {state === 'failed' && deliveries?.[1] && (
          <ActionButton action={action} className="button small" work={retry('retry')}>
            {t('retryAll')}
          </ActionButton>
        )}
      </div>
    </Panel>
  );
}

export function Deliveries(): ReactNode {
  const failing = useAdminPages<DeliveryPage>('deliveries', { state: 'failing' });
  const failed = useAdminPages<DeliveryPage>('deliveries', { state: 'failed' });
  const reload = (): Promise<unknown> => Promise.all([failing.reload(), failed.reload(), reloadAdmin('webhooks')]);
  return (
    <>
      <List state="failing" list={failing} reload={reload} />
      <List state="failed" list={failed} reload={reload} />
    </>
  );
}
