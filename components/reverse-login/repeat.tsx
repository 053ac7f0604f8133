'use client';

import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Notice } from '@/components/ui/notice';

/** The code let this phone in, but the answer never reached it. A plain form, since it asks for nothing new. */
export function Repeat({ authCode }: { authCode: string }): ReactNode {
  const t = useTranslations();
  return (
    <Notice icon="offline" title={t('reverse.title')} text={t('reverse.lostText')}>
      <form className="stack" method="post" action={`/api/reverse/${authCode}/form`}>
        <button className="button primary">{t('link.submit')}</button>
      </form>
    </Notice>
  );
}
