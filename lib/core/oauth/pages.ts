import type { Interaction } from 'oidc-provider';
import { fill } from '@/lib/browser/vanilla-ui/parts';
import { isRegistered, redirectUrisOf } from '@/lib/core/oauth/tokens/redirect-uris';
import type { Session } from '@/lib/core/session/sessions';
import { brandOf } from '@/lib/platform/brand/brand';
import { type Call, queryOf } from '@/lib/platform/http/context';
import { localeOf } from '@/lib/platform/http/locale';
import type { HttpResponse } from '@/lib/platform/http/respond';
import { messagesIn } from '@/lib/platform/i18n/messages';
import { noticePage } from '@/lib/platform/pages/notice-page';
import { findApp } from '@/lib/platform/settings/apps';
import { loginPath, resumePath } from './interaction';

export function accountChoicePage(
  { headers, services }: Call,
  interaction: Interaction,
  { user }: Session,
): HttpResponse {
  const locale = localeOf(headers);
  const { app: texts, login, reverse } = messagesIn(locale);
  const app = findApp(services.settings, String(interaction.params.client_id));
  return noticePage({
    locale,
    brand: brandOf(services.settings, app),
    look: { name: 'person' },
    title: texts.chooseTitle,
    text: fill(login.toApp, 'app', app?.name ?? ''),
    links: [
      { href: resumePath(interaction), label: fill(reverse.continueAs, 'nick', user.nick) },
      { href: loginPath(interaction), label: texts.otherAccount },
    ],
  });
}

/** A site has forgotten the request too, and would show an error at its callback. A native app has no other URL. */
function wayBackTo(redirectUri: string): string {
  const url = new URL(redirectUri);
  if (/^https?:$/.test(url.protocol)) return `${url.origin}/`;
  url.searchParams.set('error', 'login_required');
  return url.href;
}

/** For a browser that comes back to a request that is gone. */
export function expiredRequestPage({ headers, request, services }: Call): HttpResponse {
  const locale = localeOf(headers);
  const { app: texts, common } = messagesIn(locale);
  const query = queryOf(request);
  const app = findApp(services.settings, query.get('client_id'));
  const redirectUri = query.get('redirect_uri') ?? '';
  const link =
    app && isRegistered(redirectUrisOf(app), redirectUri)
      ? { href: wayBackTo(redirectUri), label: fill(texts.back, 'app', app.name) }
      : { href: '/', label: common.toStart };
  const { lateTitle: title, lateText: text } = texts;
  const brand = brandOf(services.settings, app);
  return noticePage({ locale, brand, look: { name: 'clock' }, title, text, links: [link], status: 400 });
}
