import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { BadLink } from '@/components/shell/error-pages';
import {
  pageContext,
  pageMessages,
  type PageProps,
  pageQuery,
  pageSession,
  queryRedirect,
} from '@/components/shell/page-request';
import { RequireCookies } from '@/components/shell/require-cookies';
import { signInOptions } from '@/components/sign-in/sign-in-options';
import { fill } from '@/lib/browser/vanilla-ui/parts';
import { offersCredentials } from '@/lib/core/accounts/sign-up';
import { type WayToApp, wayToApp } from '@/lib/core/identity-sources/own-app';
import { mayAskForCodes, requiresProximity } from '@/lib/core/networks/networks';
import { firstCode } from '@/lib/core/qr-login/logins';
import { isPhone, userAgentOf } from '@/lib/platform/http/device';
import { findApp } from '@/lib/platform/settings/apps';
import { LoginCard } from './login-card';
import { TvLink } from './tv-link';

/** Drawn on the server, so that it adds nothing to the page's script. */
async function AppHelp({
  name,
  way: { openUrl, otherwise, stores },
}: {
  name: string;
  way: WayToApp;
}): Promise<ReactNode> {
  const { ownApp } = await pageMessages();
  return (
    <div className="stack centered-text">
      {!openUrl && <p>{fill(ownApp[otherwise], 'app', name)}</p>}
      {stores.map((store) => (
        <a key={store.name} href={store.url} rel="noreferrer">
          {ownApp[store.name]}
        </a>
      ))}
    </div>
  );
}

export async function LoginPage(props: PageProps): Promise<ReactNode> {
  const query = await pageQuery(props);
  const { prompt, client_id, kiosk } = query;
  // The account page leads back here when its user signs out, so it must know of the kiosk.
  const returnTo = (await queryRedirect(props, 'return_to')) ?? (kiosk === '1' ? '/account?kiosk=1' : undefined);
  const callback = await queryRedirect(props, 'callback');
  if (returnTo === false || callback === false) return <BadLink />;
  if (prompt !== 'login' && (await pageSession())) redirect(returnTo ?? '/account');

  const context = await pageContext();
  const { headers, services } = context;
  const app = findApp(services.settings, client_id);
  const onPhone = isPhone(userAgentOf(headers)) && kiosk !== '1';
  const ownApp = onPhone ? services.settings.config.scanner_app : undefined;
  const way = ownApp && wayToApp(ownApp, userAgentOf(headers));
  const openUrl = way?.openUrl;
  const methods = offersCredentials(services.settings, returnTo) ? signInOptions(context) : undefined;
  const offersCodes = mayAskForCodes(context, app);
  const passwordFirst = methods !== undefined && ((onPhone && !openUrl) || !offersCodes);
  const code = passwordFirst ? undefined : await firstCode(context, { returnTo, callback, clientId: app?.client_id });
  return (
    <RequireCookies>
      <LoginCard
        returnTo={returnTo}
        callback={callback}
        app={app && { id: app.client_id, name: app.name }}
        methods={methods}
        kiosk={kiosk === '1'}
        takesAnySession={prompt !== 'login'}
        openUrl={openUrl}
        passwordFirst={passwordFirst}
        firstCode={code}
        needsProximity={requiresProximity(services.settings, app) && !app?.networks}
      >
        {way && <AppHelp name={ownApp.name} way={way} />}
      </LoginCard>
      {offersCodes && <TvLink query={query} />}
    </RequireCookies>
  );
}
