import { html } from '@/lib/base/html';
import { emblem } from '@/lib/client/plain/parts';
import { localeOf } from '@/lib/http/locale';
import { MESSAGES } from '@/lib/i18n/messages';
import type { Visit } from '@/lib/http/call';
import { plainPage } from './plain-page';
import type { Answer } from '@/lib/http/respond';

/** For a browser that an app sent here with a request that cannot be met. The detail is for that app's developer. */
export function refusalPage({ headers }: Visit, detail: string, data?: object): Answer {
  const locale = localeOf(headers);
  const { badRequestTitle, badRequestText } = MESSAGES[locale].common;
  const body = html`<main class="notice">
    ${emblem({ name: 'warning', tone: 'bad' })}
    <h1>${badRequestTitle}</h1>
    <p>${badRequestText}</p>
    <p class="hint" lang="en">${detail}</p>
  </main>`;
  return plainPage({ locale, title: badRequestTitle, bundle: 'embed', data, body, status: 400 });
}
