import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Avatar } from '@/components/ui/avatar';
import { Countdown, useSecondsLeft } from '@/components/ui/countdown';
import { ActionButton, Field, Form, FormError } from '@/components/ui/form';
import { FocusedHeading } from '@/components/ui/notice';
import { Picture } from '@/components/ui/picture';
import { useAction } from '@/components/ui/use-action';
import { useDeviceName } from '@/components/ui/use-device-name';
import { withQuery } from '@/lib/platform/http/page-links';
import type { Profile, Scan } from '@/lib/shared/wire';
import { Ending } from './ending';

interface ApprovalFormProps {
  scan: Scan & { deadline: number };
  user: Profile;
  onAnswer: (verb: 'confirm' | 'cancel', body?: object) => Promise<void>;
}

function Requester({ scan: { screen, app, user_code }, user }: Omit<ApprovalFormProps, 'onAnswer'>): ReactNode {
  const t = useTranslations('confirm');
  const deviceName = useDeviceName();
  return (
    <dl className="facts">
      <div>
        <dt>{t('as')}</dt>
        <dd className="person">
          <Avatar user={user} size={28} />
          <bdi>{user.nick}</bdi>
        </dd>
      </div>
      {app && (
        <div>
          <dt>{t('app')}</dt>
          <dd>{app.name}</dd>
        </div>
      )}
      <div>
        <dt>{t('device')}</dt>
        <dd>{deviceName(screen.device)}</dd>
      </div>
      <div>
        <dt>{t('address')}</dt>
        <dd>
          {screen.address}
          <small className={screen.same_network ? 'muted' : 'caution'}>
            {t(screen.same_network ? 'sameNetwork' : 'otherNetwork')}
          </small>
        </dd>
      </div>
      <div className="facts-code">
        <dt>{t('compare')}</dt>
        <dd className="short-code">{user_code}</dd>
      </div>
    </dl>
  );
}

export function ApprovalForm({ scan, user, onAnswer }: ApprovalFormProps): ReactNode {
  const t = useTranslations();
  const action = useAction();
  if (useSecondsLeft(scan.deadline) === 0 && !action.busy) return <Ending kind="expired" />;

  return (
    <section className="card compact">
      <div className="centered-text">
        <FocusedHeading>{t('confirm.title')}</FocusedHeading>
      </div>
      <Requester scan={scan} user={user} />
      <p className="callout">
        <Picture name="warning" />
        {t('confirm.warning')}
      </p>
      {scan.asks_email && (
        <p className="hint centered-text">
          {t('confirm.asksEmail')}{' '}
          <a href={withQuery('/email', { client_id: scan.app?.client_id, return_to: location.pathname })}>
            {t('confirm.addEmail')}
          </a>
        </p>
      )}
      <Form action={action} onSubmit={(values) => onAnswer('confirm', values)}>
        {scan.needs_number && (
          <Field
            action={action}
            label={t('confirm.number')}
            title={t('errors.number')}
            name="number"
            className="code-input"
            inputMode="numeric"
            autoComplete="off"
            pattern="\s*[0-9０-９]{2}\s*"
            required
          />
        )}
        {scan.compare_code && (
          <label className="checkbox">
            <input type="checkbox" required />
            {t('confirm.sameCode')}
          </label>
        )}
        <FormError action={action} />
        <div className="choice">
          <ActionButton action={action} className="button contrast" work={() => onAnswer('cancel')}>
            {t('common.cancel')}
          </ActionButton>
          <ActionButton action={action} className="button primary">
            {t('confirm.confirm')}
          </ActionButton>
        </div>
      </Form>
      <Countdown deadline={scan.deadline} />
    </section>
  );
}
