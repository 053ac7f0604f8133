// A guarded host serves none of Scanpass's styles, so a page is drawn on Scanpass's own host wherever that can be done.

import { fill } from '@/lib/browser/vanilla-ui/parts';
import { brandOf, withBrandName } from '@/lib/platform/brand/brand';
import type { RequestContext } from '@/lib/platform/http/context';
import { localeOf } from '@/lib/platform/http/locale';
import { content, type HttpResponse, seeOther } from '@/lib/platform/http/respond';
import { messagesIn } from '@/lib/platform/i18n/messages';
import { noticePage } from '@/lib/platform/pages/notice-page';
import { refusalPage } from '@/lib/platform/pages/refusal-page';
import { unavailablePage } from '@/lib/platform/pages/unavailable-page';
import type { App } from '@/lib/platform/settings/config-schema';
import type { BrandView } from '@/lib/shared/brand';
import { type Html, html } from '@/lib/shared/html';
import type { Messages } from '@/lib/shared/i18n/en';
import { directionOf, type Locale } from '@/lib/shared/i18n/languages';
import { type Problem, PROBLEMS } from '@/lib/shared/problem';
import type { TicketFault } from './protocol';
import type { Site } from './sites';

interface Setting {
  locale: Locale;
  brand: BrandView;
}

function wordsFor({ headers, services }: RequestContext, app?: App): Messages & { page: Setting } {
  const locale = localeOf(headers);
  return { ...messagesIn(locale), page: { locale, brand: brandOf(services.settings, app) } };
}

export function toPage(
  { services }: RequestContext,
  page: 'enter' | 'stopped' | 'signout',
  { origin }: Site,
  query: Record<string, string> = {},
): HttpResponse {
  return seeOther(`${services.settings.PUBLIC_URL}/gate/${page}?${new URLSearchParams({ site: origin, ...query })}`);
}

export function notAllowedPage(context: RequestContext, { app }: Site, nick: string, loginPath: string): HttpResponse {
  const { page, gate, app: choice } = wordsFor(context, app);
  return noticePage({
    ...page,
    look: { name: 'lock' },
    title: fill(gate.notAllowedTitle, 'app', app.name),
    text: fill(gate.notAllowedText, 'nick', nick),
    links: [{ href: loginPath, label: choice.otherAccount }],
    status: 403,
  });
}

export function stoppedPage(context: RequestContext, { origin, app }: Site, why: TicketFault): HttpResponse {
  const { page, gate } = wordsFor(context, app);
  const notice =
    why === 'expired'
      ? ({ look: { name: 'clock' }, title: gate.expiredTitle, text: gate.expiredText } as const)
      : ({ look: { name: 'warning' }, title: gate.otherBrowserTitle, text: gate.otherBrowserText } as const);
  const text = fill(notice.text, 'host', new URL(origin).host);
  const links = [{ href: `${origin}/`, label: fill(gate.open, 'app', app.name) }];
  return noticePage({ ...page, ...notice, text, links, status: 400 });
}

export function signOutQuestion(context: RequestContext, { origin, app }: Site, nick: string): HttpResponse {
  const { page, signOut, account } = wordsFor(context, app);
  const below = html`<form method="post" class="links">
    <button class="button">${account.signOut}</button>
    <a class="button" href="${origin}/">${signOut.stay}</a>
  </form>`;
  const text = fill(signOut.text, 'nick', nick);
  const answer = noticePage({ ...page, look: { name: 'lock' }, title: signOut.title, text, below });
  // Under no-referrer, a form is sent with `Origin: null`.
  answer.headers['referrer-policy'] = 'same-origin';
  return answer;
}

export function signedOutPage(context: RequestContext, { origin, app }: Site): HttpResponse {
  const { page, gate } = wordsFor(context, app);
  return noticePage({
    ...page,
    look: { name: 'check', tone: 'good' },
    title: gate.signedOutTitle,
    text: fill(gate.signedOutText, 'app', app.name),
    links: [{ href: `${origin}/`, label: gate.signInAgain }],
  });
}

export function refusalOnOwnHost(context: RequestContext, { code, message }: Problem): HttpResponse {
  if (code === 'unavailable') return unavailablePage(context);
  return { ...refusalPage(context, message), status: PROBLEMS[code].status };
}

/** For the guarded host: it loads nothing. */
function barePage({ locale, brand }: Setting, status: number, title: string, body: Html): HttpResponse {
  const page = html`<!doctype html>
    <html lang="${locale}" dir="${directionOf(locale)}">
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <meta name="color-scheme" content="light dark" />
      <title>${title} · ${brand.name}</title>
      <main>${body}</main>
    </html>`;
  return content('text/html; charset=utf-8', page.markup, status);
}

/** A 403 that takes the browser on to the page that explains it. */
export function forwardingPage(context: RequestContext, { app }: Site, location: string): HttpResponse {
  const { page, gate } = wordsFor(context, app);
  const title = fill(gate.notAllowedTitle, 'app', app.name);
  const answer = barePage(page, 403, title, html`<a href="${location}">${title}</a>`);
  Object.assign(answer.headers, { location, refresh: `0; url=${location}` });
  return answer;
}

/** For a proxy that is set up wrongly, or a store that is down. */
export function refusalOnGuardedHost(context: RequestContext, { code, message }: Problem): HttpResponse {
  const { page, common } = wordsFor(context);
  const passing = code === 'unavailable';
  const title = passing ? common.errorTitle : common.badRequestTitle;
  const answer = barePage(
    page,
    PROBLEMS[code].status,
    title,
    html`<h1>${title}</h1>
      <p lang="en">${withBrandName(message, page.brand)}</p>`,
  );
  // Nobody is there to reload a TV.
  if (passing) answer.headers.refresh = '3';
  return answer;
}
