import { html } from '@/lib/base/html';
import { Problem } from '@/lib/base/problem';
import type { NewLogin, SessionView } from '@/lib/base/wire';
import { loginBox } from '@/lib/client/plain/login-box';
import type { SignedInTv, SignedOutTv } from '@/lib/client/tv/page-data';
import { withQrImage } from '@/lib/codes/qr-image';
import { type Call, queryOf } from '@/lib/http/call';
import { type PlainPage, plainPage, plainText } from '@/lib/pages/plain-page';
import { allowedRedirect } from '@/lib/http/redirects';
import { type Answer, seeOther } from '@/lib/http/respond';
import { route } from '@/lib/http/route';
import type { Locale } from '@/lib/i18n/languages';
import { localeOf } from '@/lib/http/locale';
import { MESSAGES } from '@/lib/i18n/messages';
import { openLogin } from '@/lib/login/logins';
import { allScenes, sceneView } from '@/lib/reverse/scenes';
import { can } from '@/lib/session/abilities';
import { findSession } from '@/lib/session/authenticate';
import { sessionView } from '@/lib/session/view';
import { findApp } from '@/lib/settings/apps';
import { frame, homeView, loginView, noticeView, sheets } from './markup';

type Content = Omit<PlainPage, 'locale' | 'bundle'>;

/** The code travels in the first HTML. If none can be made now, the script keeps asking. */
async function firstCode(call: Call, clientId?: string): Promise<NewLogin | undefined> {
  try {
    return withQrImage(await openLogin(call, { clientId }), true);
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}

async function signedOut(call: Call, locale: Locale, returnTo?: string): Promise<Content> {
  const messages = MESSAGES[locale];
  const clientId = findApp(call.services.settings, queryOf(call.request).get('client_id'))?.client_id;
  const code = await firstCode(call, clientId);
  const data: SignedOutTv = { text: plainText(messages), returnTo, clientId, code };
  const box = loginBox(code ? { phase: 'waiting', code, view: code, deadline: 0 } : { phase: 'loading' }, data.text);
  return { title: messages.login.title, data, body: frame(locale, loginView(messages, box)) };
}

function signedIn(call: Call, locale: Locale, session: SessionView): Content {
  const messages = MESSAGES[locale];
  const declared = allScenes(call.services.settings.config);
  const { scene, ...params } = Object.fromEntries(queryOf(call.request));
  if (scene !== undefined && !declared.has(scene)) {
    return {
      title: messages.common.notFoundTitle,
      status: 404,
      body: noticeView(messages.common.notFoundTitle, messages.scene.unknown),
    };
  }
  const scenes = [...declared].map(([name, declaration]) => sceneView(name, declaration, locale));
  const menu = scenes.filter(({ name }) => declared.get(name)?.menu && can(session.via, 'hand_over'));
  const opening = scene === undefined ? undefined : { scene, params };
  const data: SignedInTv = { text: plainText(messages), session, scenes, opening };
  const body = html`${frame(locale, homeView(messages, session.user, menu))}${sheets(messages)}`;
  return { title: messages.account.title, data, body };
}

export const showTv = route(async (call) => {
  const { settings } = call.services;
  const locale = localeOf(call.headers);
  const show = (content: Content): Answer => plainPage({ locale, bundle: 'tv', ...content });

  const target = queryOf(call.request).get('return_to');
  const returnTo = target ? allowedRedirect(target, settings) : undefined;
  if (target && returnTo === undefined) {
    const { badLinkTitle, badLinkText } = MESSAGES[locale].common;
    return show({ title: badLinkTitle, status: 400, body: noticeView(badLinkTitle, badLinkText) });
  }
  const session = await findSession(call);
  if (!session) return show(await signedOut(call, locale, returnTo));
  return returnTo === undefined ? show(signedIn(call, locale, sessionView(session, settings))) : seeOther(returnTo);
});
