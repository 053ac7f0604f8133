'use client';

import { type ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { TooFar } from '@/components/confirm/too-far';
import { Avatar } from '@/components/ui/avatar';
import { ErrorText } from '@/components/ui/error-text';
import { Form, SubmitButton } from '@/components/ui/form';
import { Icon } from '@/components/ui/icon';
import { Notice } from '@/components/ui/notice';
import { type FormRefusal, useAction } from '@/components/ui/use-action';
import { useDeviceName } from '@/components/ui/use-device-name';
import { withQuery } from '@/lib/platform/http/page-links';
import type { PhoneView, Profile } from '@/lib/shared/api-types';
import { Redeemed, ReverseFinalState } from './final-state';
import { useRedeem } from './use-redeem';

interface ContinueProps {
  authCode: string;
  /** From the deep link. */
  callback?: string;
  user: Profile;
  screen: string;
  purpose?: string;
  picture?: string;
  place: { site: string; path: string };
  /** Set when the phone is signed in as someone else. */
  otherNick?: string;
  /** Set when this phone has asked the screen already. */
  asking?: PhoneView;
  refusal?: FormRefusal;
}

export function Continue({
  authCode,
  callback,
  user,
  screen,
  purpose,
  picture,
  place,
  otherNick,
  asking,
  refusal,
}: ContinueProps): ReactNode {
  const t = useTranslations('reverse');
  const deviceName = useDeviceName();
  const common = useTranslations('common');
  const action = useAction(refusal);
  const { progress, start } = useRedeem(authCode, callback, asking);
  const page = withQuery(`/reverse/${authCode}`, { callback });
  const form = { action, postTo: withQuery(`/api/reverse/${authCode}/form`, { callback }), onSubmit: start };

  if (action.error?.code === 'too_far') {
    return (
      <TooFar page={page}>
        <a className="button" href={withQuery('/signin', { return_to: page, prompt: 'login' })}>
          {t('signInInstead')}
        </a>
      </TooFar>
    );
  }
  if (progress && 'finalState' in progress) return <ReverseFinalState kind={progress.finalState} />;
  if (progress && 'phone' in progress) {
    const { device, address } = progress.phone;
    return (
      <Notice icon="screen" title={t('waitingTitle')} text={t('waitingText', { device: deviceName(device), address })}>
        {!action.ready && (
          <Form {...form}>
            <SubmitButton action={action}>{t('allowed')}</SubmitButton>
          </Form>
        )}
      </Notice>
    );
  }
  if (progress) return <Redeemed redirect={progress.redirect} />;

  return (
    <section className="card compact">
      <div className="heading portrait">
        {picture && <img className="scene-picture" src={picture} alt="" />}
        <Avatar user={user} size={picture ? 48 : 72} />
        <h1>{purpose ?? t('title')}</h1>
      </div>
      <dl className="facts">
        <div>
          <dt>{t('from')}</dt>
          <dd>{deviceName(screen)}</dd>
        </div>
        <div>
          <dt>{t('leadsTo')}</dt>
          <dd>
            {place.site}
            <small className="muted">{place.path}</small>
          </dd>
        </div>
      </dl>
      {otherNick === undefined ? (
        <p className="hint centered-text">{t('caution')}</p>
      ) : (
        <p className="callout">
          <Icon name="warning" />
          {t('otherUser', { nick: otherNick })}
        </p>
      )}
      {action.error?.field === 'cookie' ? (
        <p className="error">{common('needsCookies')}</p>
      ) : (
        <ErrorText error={action.error} />
      )}
      <Form {...form}>
        <SubmitButton action={action} className="button primary wrapping">
          {t('continueAs', { nick: user.nick })}
        </SubmitButton>
      </Form>
      {otherNick !== undefined && (
        <a className="button contrast wrapping" href={`/reverse/${authCode}?stay=1`}>
          {t('stayAs', { nick: otherNick })}
        </a>
      )}
    </section>
  );
}
