'use client';

import { type ReactNode, useEffect, useState } from 'react';
import { useTranslations } from 'use-intl';
import { getPasskey } from '@/components/passkeys/ceremonies';
import { useOffersPasskeys } from '@/components/shell/passkey-offer';
import { signIn, SignInForm } from '@/components/sign-in/sign-in-form';
import type { SignInOptions } from '@/components/sign-in/sign-in-options';
import { Card } from '@/components/ui/card';
import { ErrorText } from '@/components/ui/error-text';
import { ActionButton } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import { useHydrated } from '@/components/ui/use-hydrated';
import { Lifetime } from '@/lib/browser/lifetime';
import { request } from '@/lib/browser/request';
import { continueTo, reloadForSession } from '@/lib/browser/session';
import { onSessionChange } from '@/lib/browser/tabs';
import type { NewLogin } from '@/lib/shared/api-types';
import { QrLogin } from './qr-login';

/** Reloads a signed-out page once another tab has signed in, so that the server sends it on. */
function useSignInElsewhere(isSignedOut: boolean): void {
  useEffect(() => {
    if (!isSignedOut) return undefined;
    const lifetime = new Lifetime();
    const check = (): void => void request('GET', '/api/session').then(reloadForSession, () => undefined);
    // A provider's sign-in is announced by nobody, and Safari before 15.4 has no channel between tabs.
    const onReturn = (): void => void (document.visibilityState === 'visible' && check());
    onSessionChange(lifetime, check);
    document.addEventListener('visibilitychange', onReturn);
    lifetime.onEnd(() => document.removeEventListener('visibilitychange', onReturn));
    return lifetime.end;
  }, [isSignedOut]);
}

interface LoginCardProps {
  returnTo?: string;
  callback?: string;
  app?: { id: string; name: string };
  /** Absent where users sign in with the operator's app alone. */
  methods?: SignInOptions;
  /** A phone cannot scan its own screen. */
  passwordFirst: boolean;
  firstCode?: NewLogin;
  needsProximity: boolean;
  kiosk: boolean;
  /** False when the page asks for a login whatever the browser has. */
  takesAnySession: boolean;
  openUrl?: string;
  /** Shown above the QR code. */
  children?: ReactNode;
}

export function LoginCard({
  returnTo,
  callback,
  app,
  methods,
  passwordFirst,
  firstCode,
  needsProximity,
  kiosk,
  takesAnySession,
  openUrl,
  children,
}: LoginCardProps): ReactNode {
  const t = useTranslations();
  const [byPassword, setByPassword] = useState(passwordFirst);
  // Kept as it first came, so that a change of language leaves the login running.
  const [unusedCode, setUnusedCode] = useState(firstCode);
  const hasPasskeys = useOffersPasskeys();
  const action = useAction();
  const isHydrated = useHydrated();
  useSignInElsewhere(takesAnySession);
  const switchWay = (): void => {
    setByPassword(!byPassword);
    setUnusedCode(undefined);
  };
  return (
    <Card title={t(byPassword ? 'signIn.title' : 'login.title')} lead={app && t('login.toApp', { app: app.name })}>
      {needsProximity && !byPassword && <p className="hint centered-text">{t('login.sameWifi')}</p>}
      {!byPassword && children}
      {byPassword && methods ? (
        <SignInForm returnTo={returnTo} methods={methods} autoFocus={!passwordFirst} />
      ) : (
        <QrLogin
          create={{ return_to: returnTo, callback, client_id: app?.id }}
          firstCode={unusedCode}
          kiosk={kiosk}
          openUrl={openUrl}
          onLogin={({ redirect }) => continueTo(redirect)}
        />
      )}
      {methods && (
        <div className="card-foot">
          {hasPasskeys && !byPassword && (
            <>
              <ErrorText error={action.error} />
              <ActionButton
                action={action}
                className="quiet"
                work={async () => signIn({ passkey: await getPasskey('sign-in') }, returnTo)}
              >
                {t('signIn.withPasskey')}
              </ActionButton>
            </>
          )}
          <button type="button" className="quiet" disabled={!isHydrated} onClick={switchWay}>
            {t(byPassword ? 'login.useQr' : methods.providers.length > 0 ? 'login.useOther' : 'login.usePassword')}
          </button>
        </div>
      )}
    </Card>
  );
}
