'use client';

import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { ErrorText } from '@/components/ui/error-text';
import { Form, SubmitButton } from '@/components/ui/form';
import { RefreshWithoutScript } from '@/components/ui/go-on';
import { Notice } from '@/components/ui/notice';
import { type FormRefusal, useAction } from '@/components/ui/use-action';
import { alsoTakenBack } from '@/lib/browser/taken-back';
import type { LoginOutcome } from '@/lib/shared/api-types';
import type { StateIcon } from '@/lib/shared/icons';

/** By the start of their messages' names. */
const LOOKS = {
  confirmed: { name: 'spinner' },
  signedIn: { name: 'check', tone: 'good' },
  signedOut: { name: 'screen' },
  undone: { name: 'lock' },
  cancelled: { name: 'cross', tone: 'bad' },
  wrongNumber: { name: 'warning', tone: 'bad' },
  screenLeft: { name: 'screen' },
  unclaimed: { name: 'warning', tone: 'bad' },
  refused: { name: 'lock', tone: 'bad' },
  taken: { name: 'person', tone: 'bad' },
  finished: { name: 'screen' },
  expired: { name: 'clock' },
} satisfies Record<string, StateIcon>;

type Kind = keyof typeof LOOKS;

const KINDS: Record<LoginOutcome['state'], Kind> = {
  waiting: 'expired',
  scanned: 'expired',
  confirmed: 'confirmed',
  signed_in: 'signedIn',
  signed_out: 'signedOut',
  undone: 'undone',
  declined: 'cancelled',
  wrong_number: 'wrongNumber',
  screen_left: 'screenLeft',
  refused: 'refused',
  taken: 'taken',
  expired: 'expired',
};

export function Ending({
  kind,
  text,
  lead,
  children,
}: {
  kind: Kind;
  text?: string;
  lead?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  const t = useTranslations();
  const { name, tone }: StateIcon = LOOKS[kind];
  const wasApproved = ['signedIn', 'signedOut', 'undone'].includes(kind);
  return (
    <Notice icon={name} tone={tone} title={t(`confirm.${kind}Title`)} text={text ?? t(`confirm.${kind}Text`)}>
      {lead}
      {kind !== 'confirmed' && (
        <a className="button" href={wasApproved ? '/account' : '/link'}>
          {t(wasApproved ? 'common.toAccount' : 'confirm.typeCode')}
        </a>
      )}
      {children}
    </Notice>
  );
}

interface OutcomeProps {
  loginKey: string;
  outcome: LoginOutcome;
  wasConfirmed: boolean;
  refusal?: FormRefusal;
  onUndo: () => Promise<void>;
}

/** What has become of a login, with the way to take it back. */
export function Outcome({ loginKey, outcome, wasConfirmed, refusal, onUndo }: OutcomeProps): ReactNode {
  const [t, scene] = [useTranslations(), useTranslations('scene')];
  // Any other refusal is of an answer, and the outcome says more.
  const action = useAction(
    ['recently_paired', 'unavailable', 'internal'].includes(refusal?.problem.code ?? '') ? refusal : undefined,
  );
  const { state, taken_back, undo_expires_in, redirect } = outcome;
  if (state === 'undone' && !taken_back) return <Ending kind="cancelled" />;
  if (taken_back) {
    const kind = taken_back.signed_out ? 'undone' : 'signedOut';
    return <Ending kind={kind} text={`${t('confirm.undoneText')} ${alsoTakenBack(taken_back, scene)}`.trim()} />;
  }
  const isWaiting = state === 'confirmed';
  const isTooLate = state === 'signed_in' && undo_expires_in === undefined;
  return (
    <Ending
      kind={state === 'expired' && wasConfirmed ? 'unclaimed' : KINDS[state]}
      text={isTooLate ? t('confirm.tooLateText') : undefined}
      lead={
        redirect && (
          <a className="button primary" href={redirect}>
            {t('link.submit')}
          </a>
        )
      }
    >
      {isWaiting && !action.ready && (
        <>
          <RefreshWithoutScript />
          <a className="button" href={`/confirm/${loginKey}`}>
            {t('confirm.checkAgain')}
          </a>
        </>
      )}
      {(isWaiting || undo_expires_in !== undefined) && (
        <Form action={action} postTo={`/api/qr/${loginKey}/form`} onSubmit={onUndo}>
          <ErrorText error={action.error} />
          <SubmitButton action={action} className="quiet" name="answer" value="revoke">
            {t(state === 'signed_in' ? 'confirm.undo' : 'confirm.undoLogin')}
          </SubmitButton>
        </Form>
      )}
    </Ending>
  );
}
