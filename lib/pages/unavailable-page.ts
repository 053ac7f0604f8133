import { html } from '@/lib/base/html';
import { emblem } from '@/lib/client/plain/parts';
import { localeOf } from '@/lib/http/locale';
import { MESSAGES } from '@/lib/i18n/messages';
import type { Visit } from '@/lib/http/call';
import { plainPage } from './plain-page';
import type { Answer } from '@/lib/http/respond';

const RETRY_SECONDS = '3';

/** Reloads by itself, because nobody is there to do it on a TV. */
export function unavailablePage({ headers }: Visit): Answer {
  const locale = localeOf(headers);
  const { errorTitle, errorText } = MESSAGES[locale].common;
  const body = html`<main class="notice">
    ${emblem({ name: 'hourglass' })}
    <h1>${errorTitle}</h1>
    <p>${errorText}</p>
  </main>`;
  const page = plainPage({ locale, title: errorTitle, bundle: 'embed', body, status: 503 });
  Object.assign(page.headers, { 'retry-after': RETRY_SECONDS, refresh: RETRY_SECONDS });
  return page;
}
