import { entryProblem } from '@/lib/core/access/policy';
import { traceRefusal } from '@/lib/core/access/refusals';
import { mayAskForCodes } from '@/lib/core/networks/networks';
import { advance, type CodeRef, createCode, startCode } from '@/lib/core/qr-codes/records';
import type { CodeKind } from '@/lib/core/qr-codes/status';
import { isProbe } from '@/lib/core/statistics/doctor-probe';
import { secondsUntil } from '@/lib/platform/base/time';
import type { RequestContext } from '@/lib/platform/http/context';
import { isPackagedApp } from '@/lib/platform/http/cors';
import { describeDevice, deviceOrApp, userAgentOf } from '@/lib/platform/http/device';
import { mayBeProxyAddress } from '@/lib/platform/http/ip-address';
import { isPrefetch } from '@/lib/platform/http/prefetch';
import type { Services } from '@/lib/platform/services/services';
import { findApp } from '@/lib/platform/settings/apps';
import type { Settings } from '@/lib/platform/settings/settings';
import type { LoginView, NewLogin } from '@/lib/shared/api-types';
import { Problem } from '@/lib/shared/problem';
import { loginRef, newKey, shortCodeOf } from './login-keys';
import { type Login, type LoginEvent, stepLogin } from './protocol';

function loginView(login: Login): LoginView {
  const view: LoginView = { state: login.state, version: login.version, expires_in: secondsUntil(login.expiresAt) };
  if (login.state !== 'waiting') view.user = login.scanner?.profile;
  else if (login.tooFar) view.too_far = true;
  if (login.state === 'scanned') view.number = login.number;
  return view;
}

export const LOGIN: CodeKind<Login> = {
  refOf: ({ params }) => loginRef(params.key),
  view: loginView,
  isFinal: ({ state }) => state === 'cancelled' || state === 'claimed',
  viewOfSpent: () => ({ state: 'claimed' }),
};

export function deviceOfScreen(settings: Settings, { screen, clientId }: Login): string {
  return deviceOrApp(describeDevice(screen.userAgent), findApp(settings, clientId)?.name);
}

export type Purpose = Pick<Login, 'returnTo' | 'callback' | 'clientId' | 'scope' | 'deviceName' | 'deviceGrant'>;

export async function openLogin(context: RequestContext, purpose: Purpose): Promise<NewLogin> {
  const { settings } = context.services;
  const app = findApp(settings, purpose.clientId);
  if (!mayAskForCodes(context, app)) {
    await traceRefusal(context, { reason: 'untrusted_network', app });
    throw entryProblem('untrusted_network', app);
  }
  const { secret, basics } = await startCode(context, settings.CODE_TTL_SECONDS);
  const screen = {
    userAgent: userAgentOf(context.headers),
    address: context.address,
    // Any site's sandboxed frame can pass for a packaged app, and ask from its visitor's network.
    addressInDoubt: mayBeProxyAddress(context.headers, settings) || isPackagedApp(context.headers.get('origin') ?? ''),
  };
  const uncounted = isProbe(context) || undefined;
  const ofApp = app?.registration === undefined ? undefined : { appRegistration: app.registration };
  const own = settings.config.scanner_app;
  const scanner_app = own && { name: own.name, only: own.only };
  for (;;) {
    const key = newKey();
    // Node 20 takes many times as long for a spread that other fields follow.
    const login: Login = Object.assign({ state: 'waiting' as const, key, screen, uncounted }, basics, purpose, ofApp);
    // Now and then a short code is already in use.
    if (!(await createCode(context.services, loginRef(key), login))) continue;
    const qr_url = `${settings.PUBLIC_URL}/confirm/${key}`;
    return Object.assign(loginView(login), { key, secret, user_code: shortCodeOf(key), qr_url, scanner_app });
  }
}

/** The code that travels in a page's first HTML. Without one, the page's script asks for it. */
export async function firstCode(context: RequestContext, purpose: Purpose): Promise<NewLogin | undefined> {
  if (isPrefetch(context.headers)) return undefined;
  try {
    return await openLogin(context, purpose);
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}

export async function advanceLogin(
  services: Services,
  ref: CodeRef,
  event: LoginEvent,
): Promise<{ code: Login; changed: boolean }> {
  const { code, changed } = await advance<Login>(services, ref, (login, now) => stepLogin(login, event, now));
  const age = (Date.now() - code.createdAt) / 1000;
  if (changed && code.state === 'scanned') services.metrics.secondsToScan.observe(age);
  if (changed && code.state === 'confirmed') services.metrics.secondsToConfirm.observe(age);
  return { code, changed };
}
