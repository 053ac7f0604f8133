'use client';

import { type ReactNode, useState } from 'react';
import { useTranslations } from 'use-intl';
import { SignInForm } from '@/components/sign-in/sign-in-form';
import { useHydrated } from '@/components/ui/use-hydrated';
import { continueTo } from '@/lib/browser/session';
import type { ProviderChoice } from '@/lib/connect/providers/choices';
import type { NewLogin } from '@/lib/shared/wire';
import { QrLogin } from './qr-login';

interface LoginCardProps {
  returnTo?: string;
  callback?: string;
  app?: { id: string; name: string };
  providers: ProviderChoice[];
  /** A phone cannot scan its own screen. */
  passwordFirst: boolean;
  signUpOpen: boolean;
  firstCode?: NewLogin;
}

export function LoginCard({
  returnTo,
  callback,
  app,
  providers,
  passwordFirst,
  signUpOpen,
  firstCode,
}: LoginCardProps): ReactNode {
  const t = useTranslations();
  const [byPassword, setByPassword] = useState(passwordFirst);
  // Kept as it first came, so that a change of language leaves the login running.
  const [unusedCode, setUnusedCode] = useState(firstCode);
  const switchWay = (): void => {
    setByPassword(!byPassword);
    setUnusedCode(undefined);
  };
  return (
    <section className="card">
      <div className="heading centered-text">
        <h1>{t(byPassword ? 'signIn.title' : 'login.title')}</h1>
        {app && <p className="muted">{t('login.toApp', { app: app.name })}</p>}
      </div>
      {byPassword ? (
        <SignInForm returnTo={returnTo} providers={providers} signUpOpen={signUpOpen} autoFocus={!passwordFirst} />
      ) : (
        <QrLogin
          create={{ return_to: returnTo, callback, client_id: app?.id }}
          firstCode={unusedCode}
          onLogin={({ redirect }) => continueTo(redirect)}
        />
      )}
      <div className="card-foot">
        <button type="button" className="quiet" disabled={!useHydrated()} onClick={switchWay}>
          {t(byPassword ? 'login.useQr' : providers.length > 0 ? 'login.useOther' : 'login.usePassword')}
        </button>
      </div>
    </section>
  );
}
