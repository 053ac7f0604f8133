'use client';

import { type ReactNode, useState } from 'react';
import { useTranslations } from 'use-intl';
import { SignInForm } from '@/components/sign-in/sign-in-form';
import { useHydrated } from '@/components/ui/use-hydrated';
import { continueTo } from '@/lib/browser/session';
import type { ProviderChoice } from '@/lib/connect/providers/choices';
import { QrLogin } from './qr-login';

interface LoginCardProps {
  returnTo?: string;
  callback?: string;
  app?: { id: string; name: string };
  providers: ProviderChoice[];
  /** A phone cannot scan its own screen. */
  passwordFirst: boolean;
  signUpOpen: boolean;
}

export function LoginCard({
  returnTo,
  callback,
  app,
  providers,
  passwordFirst,
  signUpOpen,
}: LoginCardProps): ReactNode {
  const t = useTranslations();
  const [byPassword, setByPassword] = useState(passwordFirst);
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
          onLogin={({ redirect }) => continueTo(redirect)}
        />
      )}
      <div className="card-foot">
        <button type="button" className="quiet" disabled={!useHydrated()} onClick={() => setByPassword(!byPassword)}>
          {t(byPassword ? 'login.useQr' : providers.length > 0 ? 'login.useOther' : 'login.usePassword')}
        </button>
      </div>
    </section>
  );
}
