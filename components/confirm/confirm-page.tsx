import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { WithReauthentication } from '@/components/reauthentication/with-reauthentication';
import { codeOfPage } from '@/components/shell/page-qr-code';
import { approverSession, pageContext, type PageProps, pageSession } from '@/components/shell/page-request';
import { OwnAppNotice } from '@/components/sign-in/own-app-notice';
import { findEntryRefusal } from '@/lib/core/access/entry';
import { findLapse, renewalPath } from '@/lib/core/groups/lapsed-groups';
import { farFromOf, isTooFar } from '@/lib/core/networks/networks';
import { whyNoPasskeys } from '@/lib/core/passkeys/relying-party';
import type { Login } from '@/lib/core/qr-login/protocol';
import { findSession } from '@/lib/core/session/authentication/authenticate';
import { isUndoable, sessionOfCode } from '@/lib/core/session/undo-window';
import { isTelevision } from '@/lib/platform/http/device';
import { findApp } from '@/lib/platform/settings/apps';
import { can } from '@/lib/shared/permissions';
import { Approval } from './approval';
import { Confirmed } from './confirmed';
import { FinalState } from './final-state';

/** Whoever confirmed may come back to the page, to take it back. */
async function AfterCode({ loginKey }: { loginKey: string }): Promise<ReactNode> {
  const visitor = await pageSession();
  const opened =
    visitor && can(visitor.via, 'approve') && (await sessionOfCode((await pageContext()).services.db, loginKey));
  const mayUndo = opened && opened.user_id === visitor.user.id && isUndoable(opened);
  return mayUndo ? <Confirmed loginKey={loginKey} kind="finished" /> : <FinalState kind="expired" />;
}

async function wayOnIfTooFar(login: Login): Promise<'passkey' | 'sign-in' | undefined> {
  const context = await pageContext();
  const { settings } = context.services;
  const own = await findSession(context);
  if (own && isTooFar(settings, findApp(settings, login.clientId), farFromOf(own))) return 'sign-in';
  return whyNoPasskeys(settings) || login.deviceGrant || isTelevision(login.screen.userAgent) ? undefined : 'passkey';
}

export async function ConfirmPage(props: PageProps<{ key: string }>): Promise<ReactNode> {
  const { key } = await props.params;
  // Only a read, so a link preview scans nothing. It spares a signed-out phone a sign-in for a dead code.
  const context = await pageContext();
  const login = codeOfPage(context) as Login | undefined;
  if (!login || login.state === 'claimed') {
    return /^[\w-]+$/.test(key) ? <AfterCode loginKey={key} /> : <FinalState kind="expired" />;
  }
  const { settings, places } = context.services;
  const visitor = await pageSession();
  const ownApp = settings.config.scanner_app;
  if (ownApp && !(visitor && can(visitor.via, 'approve'))) {
    return <OwnAppNotice app={ownApp} path={`/confirm/${key}`} />;
  }
  const session = await approverSession(`/confirm/${key}`);
  const app = findApp(settings, login.clientId);
  const isKeptOut = app && (await findEntryRefusal(context.services, app, session.user.id));
  const { providerId } = (isKeptOut && (await findLapse(context, session.user.id, app.allow))) || {};
  if (providerId !== undefined) redirect(renewalPath(providerId, `/confirm/${key}`));
  const terms = {
    shortMinutes: Math.ceil(settings.SHORT_SESSION_SECONDS / 60),
    alwaysCompare: settings.NUMBER_MATCH === 'always',
    credits: places.credits,
  };
  return (
    <WithReauthentication page={props} userId={session.user.id}>
      <Approval loginKey={key} app={app?.name} session={session} terms={terms} ifTooFar={await wayOnIfTooFar(login)} />
    </WithReauthentication>
  );
}
