'use client';

import { type ReactNode, useCallback, useEffect, useEffectEvent, useRef, useState } from 'react';
import { useTranslations } from 'use-intl';
import { useReauthentication } from '@/components/reauthentication/reauthentication';
import { useSession } from '@/components/shell/use-session';
import { OtherAccount } from '@/components/sign-in/other-account';
import { Notice } from '@/components/ui/notice';
import type { FormRefusal } from '@/components/ui/use-action';
import { type Answer, type ApprovalHandle, startApproval } from '@/lib/browser/approval';
import { deadlineIn } from '@/lib/browser/countdown';
import { Lifetime } from '@/lib/browser/lifetime';
import { asApiError } from '@/lib/browser/request';
import { persist } from '@/lib/browser/retry';
import { withReturn } from '@/lib/platform/http/page-links';
import type { LoginOutcome, Scan, SessionView } from '@/lib/shared/api-types';
import { ApprovalForm, type ApprovalTerms } from './approval-form';
import { Outcome } from './outcome';
import { TooFar } from './too-far';

/** What keeps this phone from the form. A passkey on the screen is a way on besides joining the screen's Wi-Fi. */
export type Obstacle = 'not_allowed' | 'paired_far' | 'too_far' | 'too_far_passkey';

export type Question = { scan: Scan; terms: ApprovalTerms } | { obstacle: Obstacle; app?: string };

interface ApprovalProps {
  loginKey: string;
  session: SessionView;
  outcome: LoginOutcome;
  /** While the login has had no answer. */
  question?: Question;
  refusal?: FormRefusal;
}

function Blocked({
  obstacle,
  nick,
  app,
  page,
}: {
  obstacle: Obstacle;
  nick: string;
  app?: string;
  page: string;
}): ReactNode {
  const t = useTranslations();
  if (obstacle === 'not_allowed') return <OtherAccount nick={nick} app={app} returnTo={page} />;
  if (obstacle !== 'paired_far') {
    return <TooFar page={page}>{obstacle === 'too_far_passkey' && <p>{t('confirm.tooFarPasskey')}</p>}</TooFar>;
  }
  return (
    <Notice icon="lock" title={t('confirm.pairedFarTitle')} text={t('confirm.pairedFarText')}>
      <a className="button primary" href={withReturn('/signin', page)}>
        {t('signIn.submit')}
      </a>
    </Notice>
  );
}

/** A refusal that the page cannot see must not reload it for ever. */
const wasReloaded = (): boolean =>
  performance.getEntriesByType('navigation').some((entry) => (entry as PerformanceNavigationTiming).type === 'reload');

const isAsking = ({ state }: LoginOutcome): boolean => state === 'waiting' || state === 'scanned';

export function Approval({ loginKey, session, outcome: first, question, refusal }: ApprovalProps): ReactNode {
  const checked = useReauthentication();
  const [{ user }] = useSession(session);
  const [shown, setShown] = useState({
    outcome: first,
    deadline: undefined as number | undefined,
    wasConfirmed: first.state === 'confirmed',
  });
  const approval = useRef<ApprovalHandle>(null);
  const hasConfirmed = useRef(false);
  const isBlocked = question && 'obstacle' in question;

  // By Confirm's own answer or, if that is lost, by the outcome.
  const goOn = useCallback((redirect: string): void => {
    if (hasConfirmed.current) location.replace(redirect);
    hasConfirmed.current = false;
  }, []);
  // The server draws whatever this phone must do instead.
  const onRefused = useEffectEvent((error: unknown): void => {
    if (!isBlocked && !asApiError(error).isPassing && !wasReloaded()) location.reload();
  });
  const isUnscanned = useEffectEvent(
    () => isAsking(first) && document.documentElement.getAttribute('data-scan') !== 'done',
  );
  useEffect(() => {
    const onOutcome = (outcome: LoginOutcome): void => {
      const deadline = deadlineIn(outcome.expires_in ?? 0);
      setShown(({ wasConfirmed }) => ({
        outcome,
        deadline,
        wasConfirmed: wasConfirmed || outcome.state === 'confirmed',
      }));
      if (outcome.redirect) goOn(outcome.redirect);
    };
    const handle = (approval.current = startApproval({ url: `/api/qr/${loginKey}`, onOutcome }, (error) =>
      onRefused(error),
    ));
    const lifetime = new Lifetime();
    lifetime.onEnd(handle.stop);
    if (isUnscanned()) {
      persist(
        lifetime,
        () => handle.answer('scan'),
        () => undefined,
      ).catch((error: unknown) => onRefused(error));
    }
    return lifetime.end;
  }, [loginKey, goOn]);

  const answer = async (verb: Answer, body?: object): Promise<void> => {
    hasConfirmed.current = verb === 'confirm';
    try {
      const { redirect } = (await checked(async () => approval.current?.answer(verb, body))) ?? {};
      if (redirect) goOn(redirect);
    } catch (thrown) {
      if (!['unauthenticated', 'too_far'].includes(asApiError(thrown).code)) throw thrown;
      location.reload();
    }
  };

  const { outcome, deadline, wasConfirmed } = shown;
  if (!question || !isAsking(outcome)) {
    return (
      <Outcome
        loginKey={loginKey}
        outcome={outcome}
        wasConfirmed={wasConfirmed}
        refusal={question ? undefined : refusal}
        onUndo={() => answer('revoke')}
      />
    );
  }
  if (isBlocked) return <Blocked {...question} nick={user.nick} page={`/confirm/${loginKey}`} />;
  return (
    <ApprovalForm
      {...question}
      deadline={deadline}
      user={user}
      loginKey={loginKey}
      refusal={refusal}
      onAnswer={answer}
    />
  );
}
