import { type ReactNode, useId, useRef, useState } from 'react';
import { useTranslations } from 'use-intl';
import { Countdown, useSecondsLeft } from '@/components/ui/countdown';
import { ActionButton, Field, Form, FormError } from '@/components/ui/form';
import { Icon } from '@/components/ui/icon';
import { FocusedHeading } from '@/components/ui/notice';
import { type Credits, PlaceCredits } from '@/components/ui/place-credits';
import { useAction } from '@/components/ui/use-action';
import { withQuery } from '@/lib/platform/http/page-links';
import type { Profile, Scan } from '@/lib/shared/api-types';
import { FinalState } from './final-state';
import { Requester } from './requester';

/** What the page needs of the settings. */
export interface ApprovalTerms {
  shortMinutes: number;
  /** Whether a device's short code must be compared even at home. */
  alwaysCompare: boolean;
  credits: Credits;
}

interface ApprovalFormProps {
  scan: Scan & { deadline: number };
  user: Profile;
  terms: ApprovalTerms;
  onAnswer: (verb: 'confirm' | 'cancel', body?: object) => Promise<void>;
}

function Heading({ abroad }: { abroad: boolean }): ReactNode {
  const t = useTranslations('confirm');
  return (
    <div className={abroad ? 'alarm' : 'centered-text'}>
      {abroad && <Icon name="warning" />}
      <FocusedHeading>{t(abroad ? 'abroadTitle' : 'title')}</FocusedHeading>
      {abroad && <p>{t('abroadText')}</p>}
    </div>
  );
}

/** Where the user has chosen before. */
function StayChoice({ preselected, minutes }: { preselected: boolean; minutes: number }): ReactNode {
  const t = useTranslations('confirm');
  const [stay, setStay] = useState(preselected);
  const hintId = useId();
  return (
    <div>
      <label className="checkbox">
        <input type="checkbox" name="stay" checked={stay} aria-describedby={hintId} onChange={() => setStay(!stay)} />
        {t('stay')}
      </label>
      <p className="hint checkbox-hint" id={hintId}>
        {stay ? t('stayHint') : t('shortHint', { minutes: String(minutes) })}
      </p>
    </div>
  );
}

export function ApprovalForm({ scan, user, terms, onAnswer }: ApprovalFormProps): ReactNode {
  const t = useTranslations();
  const action = useAction();
  const { other_country: abroad, familiar, same_network, place } = scan.screen;
  // Chromium 64 does not tell a form which button sent it.
  const pressedStay = useRef(false);
  if (useSecondsLeft(scan.deadline) === 0 && !action.busy) return <FinalState kind="expired" />;
  const cancel = (
    <ActionButton
      action={action}
      className={abroad ? 'button primary' : 'button contrast'}
      work={() => onAnswer('cancel')}
    >
      {t('common.cancel')}
    </ActionButton>
  );
  return (
    <section className="card compact">
      <Heading abroad={abroad} />
      {abroad && cancel}
      <Requester scan={scan} user={user} />
      {/* A warning that always shows is not read. */}
      {!abroad && !familiar && (
        <p className="callout">
          <Icon name="warning" />
          {t('confirm.warning')}
        </p>
      )}
      {scan.asks_email && (
        <p className="hint centered-text">
          {t('confirm.asksEmail')}{' '}
          <a href={withQuery('/email', { client_id: scan.app?.client_id, return_to: location.pathname })}>
            {t('confirm.addEmail')}
          </a>
        </p>
      )}
      <Form
        action={action}
        onSubmit={({ number, stay }) =>
          onAnswer('confirm', { number, stay: stay !== undefined || pressedStay.current })
        }
      >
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
        {scan.compare_code && (terms.alwaysCompare || !(same_network && familiar)) && (
          <label className="checkbox">
            <input type="checkbox" required />
            {t('confirm.sameCode')}
          </label>
        )}
        {scan.stay !== undefined && <StayChoice preselected={scan.stay} minutes={terms.shortMinutes} />}
        <FormError action={action} />
        {scan.stay === undefined ? (
          <>
            {[false, true].map((stay) => (
              <ActionButton
                key={String(stay)}
                action={action}
                className={abroad ? 'button wrapping' : 'button primary wrapping'}
                onClick={() => (pressedStay.current = stay)}
              >
                {stay ? t('confirm.confirmStay') : t('confirm.confirmShort', { minutes: String(terms.shortMinutes) })}
              </ActionButton>
            ))}
            {!abroad && cancel}
          </>
        ) : abroad ? (
          <ActionButton action={action}>{t('confirm.confirmAnyway')}</ActionButton>
        ) : (
          <div className="choice">
            {cancel}
            <ActionButton action={action} className="button primary">
              {t('confirm.confirm')}
            </ActionButton>
          </div>
        )}
      </Form>
      <div>
        <Countdown deadline={scan.deadline} />
        {place && <PlaceCredits credits={terms.credits} />}
      </div>
    </section>
  );
}
