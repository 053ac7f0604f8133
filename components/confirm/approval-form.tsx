import { type ReactNode, useEffect, useId, useRef } from 'react';
import { useTranslations } from 'use-intl';
import { Countdown } from '@/components/ui/countdown';
import { CURRENT_PASSWORD_INPUT } from '@/components/ui/credential-inputs';
import { Field, Form, FormError, SubmitButton } from '@/components/ui/form';
import { Icon } from '@/components/ui/icon';
import { FocusedHeading } from '@/components/ui/notice';
import { type Credits, PlaceCredits } from '@/components/ui/place-credits';
import { type Action, type FormRefusal, useAction } from '@/components/ui/use-action';
import type { Answer } from '@/lib/browser/approval';
import { withQuery } from '@/lib/platform/http/page-links';
import type { Scan, SessionView } from '@/lib/shared/api-types';
import { Requester } from './requester';

/** What the page needs of the settings. */
export interface ApprovalTerms {
  shortMinutes: number;
  /** Whether a device's short code must be compared even at home. */
  alwaysCompare: boolean;
  credits: Credits;
  /** The screen does not show the digits until the code is scanned. */
  isScanned: boolean;
  hasPassword: boolean;
}

interface ApprovalFormProps {
  scan: Scan;
  /** Known once the script has asked. */
  deadline?: number;
  user: SessionView['user'];
  terms: ApprovalTerms;
  loginKey: string;
  refusal?: FormRefusal;
  onAnswer: (verb: Answer, body?: object) => Promise<void>;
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

/** Where the user has chosen before. The styles pick the hint, so that it needs no script. */
function StayChoice({ preselected, minutes }: { preselected: boolean; minutes: number }): ReactNode {
  const t = useTranslations('confirm');
  const id = useId();
  return (
    <div className="stay">
      <input type="checkbox" id={id} name="stay" defaultChecked={preselected} aria-describedby={`${id}-hint`} />
      <label htmlFor={id}>{t('stay')}</label>
      <p className="hint" id={`${id}-hint`}>
        <span>{t('stayHint')}</span>
        <span>{t('shortHint', { minutes: String(minutes) })}</span>
      </p>
    </div>
  );
}

/** With a script, re-authentication has a card of its own. */
function PasswordAgain({ action, hasPassword }: { action: Action; hasPassword: boolean }): ReactNode {
  const t = useTranslations();
  if (!hasPassword) return <p className="callout">{t('common.needsScript')}</p>;
  return (
    <Field
      action={action}
      label={t('signIn.password')}
      hint={t('check.lead')}
      name="password"
      {...CURRENT_PASSWORD_INPUT}
    />
  );
}

export function ApprovalForm({
  scan,
  deadline,
  user,
  terms,
  loginKey,
  refusal,
  onAnswer,
}: ApprovalFormProps): ReactNode {
  const t = useTranslations();
  const lackedCheck = refusal?.problem.code === 'check_required';
  const action = useAction(lackedCheck ? undefined : refusal);
  const { other_country: abroad, familiar, same_network, place } = scan.screen;
  const postTo = `/api/qr/${loginKey}/form`;
  const otherForm = useId();
  // Chromium 64 does not tell a form which button sent it.
  const pressedStay = useRef(false);
  // See ScanAtOnce.
  const confirming = { action, 'data-needs-script': scan.needs_check ? '' : undefined };
  useEffect(() => {
    const pressed = document.querySelector<HTMLElement>('[data-pressed]');
    pressed?.removeAttribute('data-pressed');
    // Once the effects around this one have run.
    if (pressed) setTimeout(() => pressed.click());
  }, []);
  // Of another form, so that it needs no digits, and so that Enter confirms.
  const cancel = (
    <SubmitButton
      action={action}
      className={abroad ? 'button primary' : 'button contrast'}
      form={otherForm}
      name="answer"
      value="cancel"
    >
      {t('common.cancel')}
    </SubmitButton>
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
          <a href={withQuery('/email', { client_id: scan.app?.client_id, return_to: `/confirm/${loginKey}` })}>
            {t('confirm.addEmail')}
          </a>
        </p>
      )}
      {scan.needs_number && !terms.isScanned && !action.ready && (
        <button className="button unscanned" form={otherForm} name="answer" value="scan">
          {t('confirm.showNumber')}
        </button>
      )}
      <Form
        action={action}
        postTo={postTo}
        onSubmit={({ number, stay }) =>
          onAnswer('confirm', { number, stay: stay !== undefined || pressedStay.current })
        }
      >
        <input type="hidden" name="answer" value="confirm" />
        <input type="hidden" name="user" value={user.id} />
        {scan.needs_number && (
          <Field
            action={action}
            label={t('confirm.number')}
            title={t('errors.number')}
            name="number"
            className="code-input"
            inputMode="numeric"
            autoComplete="off"
            pattern="[\s\p{Cf}]*(\p{Nd}[\s\p{Cf}]*){2}"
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
        {scan.needs_check && refusal && !action.ready && (
          <PasswordAgain action={action} hasPassword={terms.hasPassword} />
        )}
        <FormError action={action} />
        {scan.stay === undefined ? (
          <div className="answers">
            {[false, true].map((stay) => (
              <SubmitButton
                key={String(stay)}
                {...confirming}
                name={stay ? 'stay' : undefined}
                className={abroad ? 'button wrapping' : 'button primary wrapping'}
                onClick={() => (pressedStay.current = stay)}
              >
                {stay ? t('confirm.confirmStay') : t('confirm.confirmShort', { minutes: String(terms.shortMinutes) })}
              </SubmitButton>
            ))}
            {!abroad && cancel}
          </div>
        ) : abroad ? (
          <SubmitButton {...confirming}>{t('confirm.confirmAnyway')}</SubmitButton>
        ) : (
          <div className="choice">
            {cancel}
            <SubmitButton {...confirming} className="button primary">
              {t('confirm.confirm')}
            </SubmitButton>
          </div>
        )}
      </Form>
      <div>
        <Form action={action} id={otherForm} postTo={postTo} onSubmit={() => onAnswer('cancel')}>
          {deadline === undefined ? <p className="countdown">&nbsp;</p> : <Countdown deadline={deadline} />}
        </Form>
        {place && <PlaceCredits credits={terms.credits} />}
      </div>
    </section>
  );
}
