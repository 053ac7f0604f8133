import { emblem } from '@/lib/browser/plain/parts';
import { pageHeaders } from '@/lib/platform/http/page-headers';
import type { Answer } from '@/lib/platform/http/respond';
import { type Html, html } from '@/lib/shared/html';
import type { Look } from '@/lib/shared/pictures';
import { type PlainPage, plainPage } from './plain-page';

interface Notice extends Pick<PlainPage, 'locale' | 'title' | 'status' | 'data'> {
  look: Look;
  text: string;
  below?: Html;
  /** The ways on, the likeliest first. */
  links?: { href: string; label: string }[];
}

/** A whole page for one state: its picture, what happened, and what to do next. */
export function noticePage({ look, text, below, links = [], ...page }: Notice): Answer & { body: string } {
  const body = html`<main class="notice">
    ${emblem(look)}
    <h1>${page.title}</h1>
    <p>${text}</p>
    ${below}
    ${links.length > 0 && html`<div class="links">${links.map(({ href, label }) => html`<a class="button" href="${href}">${label}</a>`)}</div>`}
  </main>`;
  const answer = plainPage({ ...page, bundle: 'embed', optionalScript: 'notice', body });
  // Routes under /oauth set no page headers. Those of the widget's pages, which have data, do: they know who may frame them.
  if (!page.data) Object.assign(answer.headers, pageHeaders());
  return answer;
}
