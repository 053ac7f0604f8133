'use client';

import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Notice } from '@/components/ui/notice';
import type { ApiError } from '@/lib/browser/request';
import type { StateIcon } from '@/lib/shared/icons';

const LOOKS: Record<'expired' | 'cancelled' | 'taken' | 'stayed' | 'signedOut', StateIcon> = {
  expired: { name: 'clock' },
  cancelled: { name: 'cross', tone: 'bad' },
  taken: { name: 'phone', tone: 'bad' },
  signedOut: { name: 'lock' },
  stayed: { name: 'person' },
};

export type ReverseFinalStateKind = keyof typeof LOOKS;

export function reverseFinalStateOf({ code, state }: ApiError): ReverseFinalStateKind | undefined {
  if (code === 'already_scanned') return 'taken';
  if (code !== 'expired') return undefined;
  if (state === 'signed_out') return 'signedOut';
  return state === 'cancelled' ? state : code;
}

export function ReverseFinalState({ kind }: { kind: ReverseFinalStateKind }): ReactNode {
  const t = useTranslations('reverse');
  return <Notice icon={LOOKS[kind].name} tone={LOOKS[kind].tone} title={t(`${kind}Title`)} text={t(`${kind}Text`)} />;
}

/** A browser opens an app's scheme only on a tap, so the link stays. */
export function Redeemed({ redirect }: { redirect: string }): ReactNode {
  const t = useTranslations('reverse');
  return (
    <Notice icon="check" tone="good" title={t('doneTitle')} text={t('doneText')}>
      <a className="button primary" href={redirect}>
        {t('open')}
      </a>
    </Notice>
  );
}
