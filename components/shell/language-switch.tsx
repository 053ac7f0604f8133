'use client';

import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { useLocale } from 'use-intl';
import { useHydrated } from '@/components/ui/use-hydrated';
import { otherLanguage, rememberLanguage } from '@/lib/shared/i18n/languages';

export function LanguageSwitch(): ReactNode {
  const other = otherLanguage(useLocale());
  const router = useRouter();
  const switchLanguage = (): void => {
    rememberLanguage(other.locale);
    // Not a reload: the code on the screen and anything typed stay as they are.
    router.refresh();
  };
  return (
    <button type="button" className="quiet" lang={other.locale} disabled={!useHydrated()} onClick={switchLanguage}>
      {other.name}
    </button>
  );
}
