import { openingState } from '@/lib/browser/login';
import type { Opening, PublicTv, SignedInTv, SignedOutTv } from '@/lib/browser/tv/page-data';
import { publicHeading } from '@/lib/browser/tv/scene-heading';
import { loginBox } from '@/lib/browser/vanilla-ui/login-box';
import { sceneBox } from '@/lib/browser/vanilla-ui/scene-box';
import { afterLogout } from '@/lib/core/oauth/tokens/redirect-uris';
import { withQrImage } from '@/lib/core/qr-codes/qr-image';
import { firstCode, type Purpose } from '@/lib/core/qr-login/logins';
import {
  allScenes,
  isPublicScene,
  msUntilChange,
  requireScene,
  sceneView,
  statusOf,
} from '@/lib/core/reverse-login/scenes';
import { undoableBy } from '@/lib/core/revocation/undo';
import { VISITOR } from '@/lib/core/session/authentication/guards';
import type { Session } from '@/lib/core/session/sessions';
import { sessionView } from '@/lib/core/session/view';
import { brandOf } from '@/lib/platform/brand/brand';
import { type Call, queryOf } from '@/lib/platform/http/context';
import { localeOf } from '@/lib/platform/http/locale';
import { kioskIn } from '@/lib/platform/http/page-links';
import { checkRedirect } from '@/lib/platform/http/redirects';
import { type HttpResponse, seeOther } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { messagesIn } from '@/lib/platform/i18n/messages';
import { PAGE } from '@/lib/platform/pages/page-route';
import { plainPage, type PlainPage, plainText } from '@/lib/platform/pages/plain-page';
import { findApp } from '@/lib/platform/settings/apps';
import type { Settings } from '@/lib/platform/settings/settings';
import type { BrandView } from '@/lib/shared/brand';
import { html } from '@/lib/shared/html';
import type { Locale } from '@/lib/shared/i18n/languages';
import { can } from '@/lib/shared/permissions';
import { Problem } from '@/lib/shared/problem';
import { languageControl } from './language-control';
import { frame, homeView, loginView, noticeView, publicView, sheets } from './markup';

type Content = Omit<PlainPage, 'locale' | 'brand' | 'bundle'>;

/** This page again, but for a `prompt` that the login has met. */
function ownAddress(call: Call): string {
  const query = queryOf(call.request);
  query.delete('prompt');
  return query.size > 0 ? `/tv?${query}` : '/tv';
}

function askedIn(call: Call): { kiosk: boolean; opening?: Opening } {
  const [kiosk, { scene, ...params }] = kioskIn(Object.fromEntries(queryOf(call.request)));
  return { kiosk, opening: scene === undefined ? undefined : { scene, params } };
}

function publicScene(call: Call, locale: Locale, brand: BrandView, opening: Opening): Content {
  const messages = messagesIn(locale);
  const scene = sceneView(opening.scene, requireScene(call.services.settings.config, opening.scene), locale);
  const data: PublicTv = { ...opening, text: plainText(messages), kiosk: askedIn(call).kiosk };
  const view = publicView(publicHeading(scene), sceneBox({ phase: 'loading' }, data.text));
  return { title: scene.title, data, rootClass: 'public', body: frame(messages, brand, view, languageControl(locale)) };
}

async function signedOut(call: Call, locale: Locale, brand: BrandView, purpose: Purpose): Promise<Content> {
  const messages = messagesIn(locale);
  const login = await firstCode(call, purpose);
  const code = login && withQrImage(login, true);
  const data: SignedOutTv = {
    text: plainText(messages),
    publicUrl: call.services.settings.PUBLIC_URL,
    next: purpose.returnTo ?? ownAddress(call),
    create: { return_to: purpose.returnTo, callback: purpose.callback, client_id: purpose.clientId },
    code,
    kiosk: askedIn(call).kiosk,
  };
  const box = loginBox(openingState(code), data.text);
  const scannerApp = call.services.settings.config.scanner_app?.name;
  const body = frame(messages, brand, loginView(messages, box, scannerApp), languageControl(locale));
  return { title: messages.login.title, data, body };
}

async function signedIn(
  call: Call,
  locale: Locale,
  brand: BrandView,
  own: Session,
  afterSignOut?: string,
): Promise<Content> {
  const session = sessionView(own, call.services.settings);
  const messages = messagesIn(locale);
  const declared = allScenes(call.services.settings.config);
  const { kiosk, opening } = askedIn(call);
  const scenes = [...declared].map(([name, declaration]) => sceneView(name, declaration, locale));
  const listed = [...declared].filter(
    ([, { menu, sign_in }]) => menu && (sign_in === false || can(session.via, 'start_reverse_login')),
  );
  const menu = listed
    .filter(([, declaration]) => statusOf(declaration) === 'open')
    .map(([name, declaration]) => sceneView(name, declaration, locale));
  const menuChangesInMs = msUntilChange(listed.map(([, declaration]) => declaration));
  const data: SignedInTv = {
    text: plainText(messages),
    session,
    scenes,
    undoable: await undoableBy(call.services.db, own),
    menuChangesInMs,
    opening,
    kiosk,
    afterSignOut,
  };
  const home = frame(messages, brand, homeView(messages, session.user, menu), languageControl(locale));
  const body = html`${home}${sheets(messages)}`;
  return { title: messages.account.title, data, body };
}

/** Where the query says to go on to. Throws a Problem for a URL that is not allowed. */
function destinations(query: URLSearchParams, settings: Settings): Purpose & { afterSignOut?: string } {
  if (query.get('prompt') === 'logout') return { afterSignOut: afterLogout(settings, query) };
  return {
    returnTo: checkRedirect('return_to', query.get('return_to'), settings),
    // With a scene, it is one more parameter of that scene.
    callback: query.has('scene') ? undefined : checkRedirect('callback', query.get('callback'), settings),
    clientId: findApp(settings, query.get('client_id'))?.client_id,
  };
}

export async function showTv(call: Call<Session | undefined>): Promise<HttpResponse> {
  const { settings } = call.services;
  const locale = localeOf(call.headers);
  const query = queryOf(call.request);
  const brand = brandOf(settings, findApp(settings, query.get('client_id')));
  const show = (content: Content): HttpResponse => plainPage({ locale, brand, bundle: 'tv', ...content });

  let asked: ReturnType<typeof destinations>;
  try {
    asked = destinations(query, settings);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    const { badLinkTitle, badLinkText } = messagesIn(locale).common;
    return show({ title: badLinkTitle, status: 400, body: noticeView(brand, badLinkTitle, badLinkText) });
  }
  const { afterSignOut, ...purpose } = asked;
  const { opening } = askedIn(call);
  if (opening && !allScenes(settings.config).has(opening.scene)) {
    const { common, scene } = messagesIn(locale);
    return show({
      title: common.notFoundTitle,
      status: 404,
      body: noticeView(brand, common.notFoundTitle, scene.unknown),
    });
  }
  if (opening && isPublicScene(settings.config, opening.scene)) return show(publicScene(call, locale, brand, opening));
  const session = query.get('prompt') === 'login' ? undefined : call.caller;
  if (!session) return afterSignOut ? seeOther(afterSignOut) : show(await signedOut(call, locale, brand, purpose));
  if (purpose.returnTo) return seeOther(purpose.returnTo);
  return show(await signedIn(call, locale, brand, session, afterSignOut));
}

export const TV_ROUTES = {
  showTv: route({
    call: 'GET /tv',
    summary: 'The page for televisions',
    ...PAGE,
    action: 'use_account',
    guard: VISITOR,
    handle: showTv,
  }),
} satisfies RouteTable;
