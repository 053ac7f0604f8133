import { headers } from 'next/headers';
import type { ReactNode } from 'react';
import { localeOf } from '@/lib/platform/http/locale';
import { messagesIn } from '@/lib/platform/i18n/messages';
import { Translations } from './translations';

/** Around every page but /login. */
export async function InnerLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const locale = localeOf(await headers());
  return (
    <Translations locale={locale} messages={{ ...messagesIn(locale), mail: undefined, tv: undefined, gate: undefined }}>
      {children}
    </Translations>
  );
}
