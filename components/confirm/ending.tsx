'use client';

import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Notice } from '@/components/ui/notice';
import type { ApiError } from '@/lib/browser/request';
import type { Look } from '@/lib/shared/pictures';

const LOOKS = {
  confirmed: { name: 'check', tone: 'good' },
  cancelled: { name: 'cross', tone: 'bad' },
  wrongNumber: { name: 'warning', tone: 'bad' },
  expired: { name: 'clock', tone: 'plain' },
  taken: { name: 'person', tone: 'bad' },
  finished: { name: 'screen', tone: 'plain' },
} satisfies Record<string, Look>;

export type EndingKind = keyof typeof LOOKS;

/** The ending that a refusal stands for, if it is one. */
export function endingOf({ code, state }: ApiError): EndingKind | undefined {
  if (code === 'wrong_number') return 'wrongNumber';
  if (code === 'already_scanned' || (code === 'forbidden' && state)) return 'taken';
  if (state === 'confirmed' || state === 'claimed') return 'finished';
  if (state === 'cancelled') return 'cancelled';
  return code === 'expired' ? 'expired' : undefined;
}

export function Ending({ kind }: { kind: EndingKind }): ReactNode {
  const t = useTranslations();
  const succeeded = kind === 'confirmed' || kind === 'finished';
  return (
    <Notice
      picture={LOOKS[kind].name}
      tone={LOOKS[kind].tone}
      title={t(`confirm.${kind}Title`)}
      text={t(`confirm.${kind}Text`)}
    >
      <a className="button" href={succeeded ? '/account' : '/link'}>
        {t(succeeded ? 'common.toAccount' : 'confirm.typeCode')}
      </a>
    </Notice>
  );
}
