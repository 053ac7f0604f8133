import { headers } from 'next/headers';
import type { ReactNode } from 'react';
import { Picture } from '@/components/ui/picture';
import { localeOf } from '@/lib/platform/http/locale';
import { MESSAGES } from '@/lib/shared/i18n/messages';
import { LanguageSwitch } from './language-switch';
import { StartWatch } from './start-watch';
import { Translations } from './translations';

export async function Document({ children }: { children: ReactNode }): Promise<ReactNode> {
  const locale = localeOf(await headers());
  // The words travel in the HTML, and /login must stay small. Other pages get the rest from `InnerLayout`.
  const { common, errors, login, signIn } = MESSAGES[locale];
  return (
    <html lang={locale} suppressHydrationWarning>
      <body>
        <StartWatch />
        <Translations locale={locale} messages={{ common, errors, login, signIn }}>
          <header className="masthead">
            <span className="brand">
              <Picture name="logo" />
              Scanpass
            </span>
            <LanguageSwitch />
          </header>
          <main>{children}</main>
        </Translations>
      </body>
    </html>
  );
}
