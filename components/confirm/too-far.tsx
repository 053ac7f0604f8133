'use client';

import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Icon } from '@/components/ui/icon';
import { Notice } from '@/components/ui/notice';

/** `children` is the other way on. */
export function TooFar({ page, children }: { page: string; children?: ReactNode }): ReactNode {
  const t = useTranslations();
  return (
    <Notice icon="offline" tone="bad" title={t('confirm.tooFarTitle')} text={t('confirm.tooFarText')}>
      <a className="button primary" href={page}>
        {t('common.tryAgain')}
      </a>
      {children}
      <p className="callout">
        <Icon name="warning" />
        {t('confirm.warning')}
      </p>
    </Notice>
  );
}
