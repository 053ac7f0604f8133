// The package's `scanpass/react` export: the components of Scanpass's own pages, with their words and styles in scope.

import type { ReactNode } from 'react';
import { QrLogin as BareQrLogin, type QrLoginProps } from '@/components/login/qr-login';
import { Scene as BareScene, type SceneProps } from '@/components/reverse/scene';
import { Translations } from '@/components/shell/translations';
import type { Locale } from '@/lib/shared/i18n/languages';
import { MESSAGES } from '@/lib/shared/i18n/messages';

export { useQrLogin } from '@/components/login/use-qr-login';
export { useHandover } from '@/components/reverse/use-handover';

interface InLanguage {
  locale?: Locale;
}

function Scope({ locale = 'en', children }: InLanguage & { children: ReactNode }): ReactNode {
  return (
    <div className="scanpass" lang={locale}>
      <Translations locale={locale} messages={MESSAGES[locale === 'zh-CN' ? locale : 'en']}>
        {children}
      </Translations>
    </div>
  );
}

export function QrLogin({ locale, ...props }: QrLoginProps & InLanguage): ReactNode {
  return (
    <Scope locale={locale}>
      <section className="card">
        <BareQrLogin {...props} />
      </section>
    </Scope>
  );
}

export function Scene({ locale, ...props }: SceneProps & InLanguage): ReactNode {
  return (
    <Scope locale={locale}>
      <BareScene {...props} />
    </Scope>
  );
}
