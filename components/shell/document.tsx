import type { ReactNode } from 'react';
import { whyNoPasskeys } from '@/lib/core/passkeys/relying-party';
import { isWebView } from '@/lib/platform/http/device';
import { localeOf } from '@/lib/platform/http/locale';
import { messagesIn } from '@/lib/platform/i18n/messages';
import { directionOf } from '@/lib/shared/i18n/languages';
import { Languages } from './languages';
import { AccentStyle, BrandMark, LegalFoot, pageBrand } from './page-brand';
import { pageContext } from './page-request';
import { PageStyles } from './page-styles';
import { PasskeyOffer } from './passkey-offer';
import { ScanAtOnce } from './scan-at-once';
import { ScriptFallback } from './script-fallback';
import { Translations } from './translations';

export async function Document({ children }: { children: ReactNode }): Promise<ReactNode> {
  const { headers, services } = await pageContext();
  const { settings } = services;
  const locale = localeOf(headers);
  const brand = await pageBrand();
  const hasPasskeys = !whyNoPasskeys(settings) && !isWebView(headers.get('user-agent') ?? '');
  // The words travel in the HTML, and /login must stay small. Other pages get the rest from `InnerLayout`.
  const { common, errors, login, signIn } = messagesIn(locale);
  return (
    <html lang={locale} dir={directionOf(locale)} suppressHydrationWarning>
      <body>
        <ScanAtOnce />
        <PageStyles />
        {brand.color && <AccentStyle color={brand.color} />}
        <ScriptFallback />
        <Translations locale={locale} messages={{ common, errors, login, signIn }}>
          <header className="masthead">
            <BrandMark {...brand} />
            <Languages />
          </header>
          <main>
            <PasskeyOffer origin={hasPasskeys ? settings.PUBLIC_URL : undefined}>{children}</PasskeyOffer>
          </main>
        </Translations>
        <LegalFoot brand={brand} words={messagesIn(locale).brand} />
      </body>
    </html>
  );
}
