import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { WithReauthentication } from '@/components/reauthentication/with-reauthentication';
import { codeOfPage, isCodePage } from '@/components/shell/page-qr-code';
import { formRefusal, pageContext, type PageProps, pageQuery, pageVisitor } from '@/components/shell/page-request';
import { OwnAppNotice } from '@/components/sign-in/own-app-notice';
import { GoOn } from '@/components/ui/go-on';
import { findUser } from '@/lib/core/accounts/users';
import { findLapse, renewalPath } from '@/lib/core/groups/lapsed-groups';
import { farFromOf, isTooFar } from '@/lib/core/networks/networks';
import { whyNoPasskeys } from '@/lib/core/passkeys/relying-party';
import type { PhoneRequest } from '@/lib/core/qr-login/approval-reauthentication';
import { outcomeOf } from '@/lib/core/qr-login/outcome';
import type { Login } from '@/lib/core/qr-login/protocol';
import { describeLogin, scanRefusal, showsNumber } from '@/lib/core/qr-login/scan';
import { sessionView } from '@/lib/core/session/view';
import { isTelevision } from '@/lib/platform/http/device';
import { withReturn } from '@/lib/platform/http/page-links';
import { findApp } from '@/lib/platform/settings/apps';
import { can } from '@/lib/shared/permissions';
import { Approval, type Obstacle, type Question } from './approval';
import { Ending } from './outcome';

async function obstacleOf(phone: PhoneRequest, login: Login): Promise<Obstacle | undefined> {
  const { settings } = phone.services;
  const { user, session } = phone.caller;
  const refusal = await scanRefusal(phone, login);
  if (!refusal) return undefined;
  const app = findApp(settings, login.clientId);
  if (refusal !== 'too_far') {
    const { providerId } = (await findLapse(phone, user.id, app?.allow)) ?? {};
    return providerId === undefined ? 'not_allowed' : redirect(renewalPath(providerId, `/confirm/${login.key}`));
  }
  if (session && isTooFar(settings, app, farFromOf(session))) return 'paired_far';
  return whyNoPasskeys(settings) || login.deviceGrant || isTelevision(login.screen.userAgent)
    ? 'too_far'
    : 'too_far_passkey';
}

async function questionOf(phone: PhoneRequest, login: Login): Promise<Question> {
  const { db, settings, places } = phone.services;
  const obstacle = await obstacleOf(phone, login);
  if (obstacle) return { obstacle, app: findApp(settings, login.clientId)?.name };
  const scan = await describeLogin(phone, login);
  const terms = {
    shortMinutes: Math.ceil(settings.SHORT_SESSION_SECONDS / 60),
    alwaysCompare: settings.NUMBER_MATCH === 'always',
    credits: places.credits,
    isScanned: showsNumber(login),
    hasPassword: scan.needs_check && Boolean((await findUser(db, phone.caller.user.id))?.password_hash),
  };
  return { scan, terms };
}

/** Only reads, so a link preview scans nothing. */
export async function ConfirmPage(props: PageProps<{ key: string }>): Promise<ReactNode> {
  const { key } = await props.params;
  const context = await pageContext();
  if (!isCodePage(context)) return <Ending kind="expired" />;
  const { db, settings } = context.services;
  const login = codeOfPage(context) as Login | undefined;
  const visitor = await pageVisitor();
  const own = visitor && can(visitor.via, 'approve') ? visitor : undefined;
  const outcome = await outcomeOf(db, key, login, own?.user_id);
  if (outcome.state === 'expired') return <Ending kind="expired" />;
  if (outcome.state === 'screen_left') return <Ending kind="screenLeft" />;
  const isOpen = login?.state === 'waiting' || login?.state === 'scanned';
  if (!own) {
    // It spares a signed-out phone a sign-in for a dead code.
    if (!isOpen) return <Ending kind="finished" />;
    const ownApp = settings.config.scanner_app;
    return ownApp ? (
      <OwnAppNotice app={ownApp} path={`/confirm/${key}`} />
    ) : (
      redirect(withReturn('/signin', `/confirm/${key}`))
    );
  }
  const phone = { ...context, caller: { user: own.user, device: own.device, session: own } };
  const isAsking = isOpen && outcome.state !== 'taken';
  return (
    <WithReauthentication page={props} userId={own.user_id}>
      {outcome.redirect && (await pageQuery(props)).continue && <GoOn to={outcome.redirect} />}
      <Approval
        loginKey={key}
        session={sessionView(own, settings)}
        outcome={outcome}
        question={isAsking ? await questionOf(phone, login) : undefined}
        refusal={await formRefusal(props)}
      />
    </WithReauthentication>
  );
}
