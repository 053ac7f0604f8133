'use client';

import { useRouter } from 'next/navigation';
import { type ReactNode, startTransition, useOptimistic } from 'react';
import { useLocale, useTranslations } from 'use-intl';
import { useHydrated } from '@/components/ui/use-hydrated';
import { type Language, type Locale, rememberLanguage } from '@/lib/shared/i18n/languages';

/** The browser's own picker, which suits a thumb, a keyboard and a screen reader alike. */
export function LanguageSwitch({ languages }: { languages: Language[] }): ReactNode {
  const t = useTranslations('common');
  const [shown, show] = useOptimistic(useLocale());
  const router = useRouter();
  const switchTo = (locale: Locale): void =>
    startTransition(() => {
      show(locale);
      rememberLanguage(locale);
      // Not a reload: the code on the screen and anything typed stay as they are.
      router.refresh();
    });
  return (
    <select
      className="quiet"
      aria-label={t('language')}
      value={shown}
      disabled={!useHydrated()}
      onChange={({ target }) => switchTo(target.value)}
    >
      {languages.map(({ locale, name }) => (
        <option key={locale} value={locale} lang={locale}>
          {name}
        </option>
      ))}
    </select>
  );
}
