import type { z } from 'zod';
import type { EmbedData, LoginFrame, SceneFrame } from '@/lib/browser/embed/page-data';
import { brandMark, legalFoot } from '@/lib/browser/vanilla-ui/brand-parts';
import { actionButton, fill } from '@/lib/browser/vanilla-ui/parts';
import { scenePicture } from '@/lib/browser/vanilla-ui/scene-box';
import { checkEntry, refusalOfSession } from '@/lib/core/access/entry';
import { traceRefusal } from '@/lib/core/access/refusals';
import { isAppOnly } from '@/lib/core/accounts/sign-up';
import { renewalPath } from '@/lib/core/groups/lapsed-groups';
import { wayToApp, type WayToApp } from '@/lib/core/identity-sources/own-app';
import { checkCodeRequest, issueCode } from '@/lib/core/oauth/tokens/widget-authorization-code';
import { requireScene, sceneView } from '@/lib/core/reverse-login/scenes';
import type { Session } from '@/lib/core/session/sessions';
import { availableProviders } from '@/lib/integrations/identity-providers/available';
import { brandOf } from '@/lib/platform/brand/brand';
import { validate } from '@/lib/platform/http/body';
import { type Call, queryOf } from '@/lib/platform/http/context';
import { isPhone, isTelevision, userAgentOf } from '@/lib/platform/http/device';
import { rateLimitKeyOf } from '@/lib/platform/http/ip-address';
import { localeOf } from '@/lib/platform/http/locale';
import { withQuery, withReturn } from '@/lib/platform/http/page-links';
import { type HttpResponse, json, seeOther } from '@/lib/platform/http/respond';
import { messagesIn } from '@/lib/platform/i18n/messages';
import { noticePage } from '@/lib/platform/pages/notice-page';
import { plainPage, plainText } from '@/lib/platform/pages/plain-page';
import { refusalPage } from '@/lib/platform/pages/refusal-page';
import { findApp, requireApp } from '@/lib/platform/settings/apps';
import type { Settings } from '@/lib/platform/settings/settings';
import { NO_BRAND } from '@/lib/shared/brand';
import { html, type Html } from '@/lib/shared/html';
import type { Locale } from '@/lib/shared/i18n/languages';
import { Problem } from '@/lib/shared/problem';
import { sceneQuery, widgetCodeBody } from './schemas';

/** The one origin that may frame /embed with this query, and to which the frame posts its messages. */
export function framingOrigin(settings: Settings, query: URLSearchParams): string | undefined {
  const origins = findApp(settings, query.get('client_id'))?.origins ?? [];
  const claimed = query.get('origin') ?? origins[0];
  return origins.find((origin) => origin === claimed);
}

type Query = Record<string, string>;
type Frame = Pick<LoginFrame, 'text' | 'origin' | 'closable' | 'name'>;

interface Content {
  title: string;
  data: EmbedData;
  above?: Html;
  lead?: string;
  below?: Html;
}

function appHelp(name: string, { openUrl, otherwise, stores }: WayToApp, locale: Locale): Html {
  const { ownApp } = messagesIn(locale);
  const links = stores.map(
    (store) => html`<a href="${store.url}" target="_blank" rel="noreferrer">${ownApp[store.name]}</a>`,
  );
  return html`${!openUrl && html`<p>${fill(ownApp[otherwise], 'app', name)}</p>`}
    <p class="legal">${links}</p>`;
}

async function loginContent(
  call: Call<Session | undefined>,
  query: Query,
  locale: Locale,
  frame: Frame,
): Promise<Content> {
  const { login, reverse } = messagesIn(locale);
  const request = validate(widgetCodeBody, query);
  const app = requireApp(call.services.settings, request.client_id);
  checkCodeRequest(app, request);
  const transfer = `/embed/transfer?${new URLSearchParams(request)}`;
  // The cookie comes along only when the site and Scanpass share a domain.
  const { caller, services } = call;
  const session = caller && !(await refusalOfSession(services, app, caller)) && caller;
  const others = html`${availableProviders(call).map(({ id, name }) => actionButton(withReturn(`/api/auth/signin/${id}`, transfer), name))}
  ${!isTelevision(userAgentOf(call.headers)) && actionButton(withReturn('/signin', transfer), login.usePassword)}`;
  const ownApp = isPhone(userAgentOf(call.headers)) ? services.settings.config.scanner_app : undefined;
  const way = ownApp && wayToApp(ownApp, userAgentOf(call.headers));
  const below = html`${way && appHelp(ownApp.name, way, locale)}
    <div class="ways" id="other-ways">
      ${session && actionButton('continue', fill(reverse.continueAs, 'nick', session.user.nick))}
      ${!isAppOnly(services.settings) && others}
    </div>`;
  return { title: login.title, below, data: { ...frame, kind: 'login', request, openUrl: way?.openUrl } };
}

function sceneContent({ services }: Call, name: string, query: Query, locale: Locale, frame: Frame): Content {
  const scene = sceneView(name, requireScene(services.settings.config, name), locale);
  const data: SceneFrame = { ...frame, kind: 'scene', scene: name, params: validate(sceneQuery, query).params };
  return { title: scene.title, above: scenePicture(scene), lead: scene.text, data };
}

/** The page inside the widget's frame. It loads no React, so that it runs wherever the widget does. */
export async function showEmbed(call: Call<Session | undefined>): Promise<HttpResponse> {
  const search = queryOf(call.request);
  const origin = framingOrigin(call.services.settings, search);
  if (origin === undefined) {
    const app = findApp(call.services.settings, search.get('client_id'));
    if (app) await traceRefusal(call, { reason: 'origin', app, given: URL.parse(search.get('origin') ?? '')?.origin });
    return refusalPage(call, 'origin must be among the "origins" of the app that client_id names.');
  }

  const query = Object.fromEntries(search);
  const locale = localeOf(call.headers, query.lang);
  const messages = messagesIn(locale);
  const { settings } = call.services;
  const brand = brandOf(settings, findApp(settings, query.client_id));
  const closable = query.layout === 'modal' || query.layout === 'panel';
  const frame = { text: plainText(messages), origin, closable, name: brand.name };
  let content: Content;
  try {
    content =
      query.scene === undefined
        ? await loginContent(call, query, locale, frame)
        : sceneContent(call, query.scene, query, locale, frame);
  } catch (error) {
    if (!(error instanceof Problem) || error.code !== 'invalid_request') throw error;
    return refusalPage(call, error.message, { kind: 'refusal', origin, detail: error.message } satisfies EmbedData);
  }

  const { title, above, lead, below, data } = content;
  const body = html`<main class="frame" id="frame">
    ${brand.name !== NO_BRAND.name && brandMark(brand)} ${above}
    <h1>${title}</h1>
    ${lead && html`<p class="hint">${lead}</p>`}
    <div id="box" role="status"></div>
    ${below} ${frame.closable && actionButton('close', messages.scene.close)} ${legalFoot(brand, messages.brand)}
  </main>`;
  const rootClass = query.layout === 'panel' ? 'layout-panel' : undefined;
  return plainPage({ locale, brand, title, bundle: 'embed', data, body, theme: query.theme, rootClass });
}

/** Where the widget's popup lands after a sign-in. */
export async function showTransfer(call: Call<Session | undefined>): Promise<HttpResponse> {
  const search = queryOf(call.request);
  const here = `/embed/transfer?${search}`;
  if (!call.caller) return seeOther(withReturn('/signin', here));
  const locale = localeOf(call.headers);
  const request = validate(widgetCodeBody, Object.fromEntries(search));
  const app = findApp(call.services.settings, request.client_id);
  const brand = brandOf(call.services.settings, app);
  const signInAnew = withQuery('/signin', { return_to: here, prompt: 'login' });
  const denial = await checkEntry(call, app, call.caller);
  if (denial?.next === 'renew') return seeOther(renewalPath(denial.providerId, here));
  if (denial?.next === 'sign_in') return seeOther(signInAnew);
  if (app && denial) {
    const { notAllowedTitle, notAllowedText, otherAccount } = messagesIn(locale).app;
    return noticePage({
      locale,
      brand,
      look: { name: 'lock', tone: 'bad' },
      title: fill(notAllowedTitle, 'app', app.name),
      text: fill(notAllowedText, 'nick', call.caller.user.nick),
      links: [{ href: signInAnew, label: otherAccount }],
      status: 403,
    });
  }
  const { transferTitle, transferText } = messagesIn(locale).signIn;
  const data: EmbedData = { kind: 'transfer', request };
  const below = html`<p class="hint" id="problem" role="alert"></p>`;
  const look = { name: 'check', tone: 'good' } as const;
  return noticePage({ locale, brand, look, title: transferTitle, text: transferText, below, data });
}

/** An authorization code for the session of the cookie. Only Scanpass's own pages can ask. */
export async function createWidgetCode(call: Call<Session, z.output<typeof widgetCodeBody>>): Promise<HttpResponse> {
  const { caller: session, body: request } = call;
  const app = requireApp(call.services.settings, request.client_id);
  checkCodeRequest(app, request);
  await call.services.limits.charge('authorizationsByAddress', rateLimitKeyOf(call.address));
  return json(await issueCode(call, session, app, request));
}
