'use client';

import { type ReactNode, useState } from 'react';
import { useTranslations } from 'use-intl';
import { SignInForm } from '@/components/sign-in/sign-in-form';
import { useHydrated } from '@/components/ui/use-hydrated';
import { continueTo } from '@/lib/client/session';
import { QrLogin } from './qr-login';

interface LoginCardProps {
  returnTo?: string;
  callback?: string;
  /** A phone cannot scan its own screen. */
  passwordFirst: boolean;
  signUpOpen: boolean;
}

export function LoginCard({ returnTo, callback, passwordFirst, signUpOpen }: LoginCardProps): ReactNode {
  const t = useTranslations();
  const [byPassword, setByPassword] = useState(passwordFirst);
  return (
    <section className="card">
      <h1 className="centered-text">{t(byPassword ? 'signIn.title' : 'login.title')}</h1>
      {byPassword ? (
        <SignInForm returnTo={returnTo} signUpOpen={signUpOpen} autoFocus={!passwordFirst} />
      ) : (
        <QrLogin create={{ return_to: returnTo, callback }} onLogin={({ redirect }) => continueTo(redirect)} />
      )}
      <div className="card-foot">
        <button type="button" className="quiet" disabled={!useHydrated()} onClick={() => setByPassword(!byPassword)}>
          {t(byPassword ? 'login.useQr' : 'login.usePassword')}
        </button>
      </div>
    </section>
  );
}
