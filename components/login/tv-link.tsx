import type { ReactNode } from 'react';
import { pageMessages, pageNonce } from '@/components/shell/page-request';
import { withQuery } from '@/lib/platform/http/page-links';

// A remote control has no Tab key, so an arrow takes the focus to the link while nothing else has it. Its OK may have
// only a keyCode, which browsers ignore on a link. A guarded page's fragment goes along. ES3 and inline, for a TV that
// is too old for this page's scripts.
const BY_REMOTE = `addEventListener('keydown', function (event) {
  var link = document.getElementById('tv-link');
  if (link && event.keyCode > 36 && event.keyCode < 41 && event.target === document.body) link.focus();
  if (event.keyCode === 13 && event.target === link) { event.preventDefault(); link.click(); }
});
addEventListener('click', function (event) {
  if (event.target.id === 'tv-link' && location.hash) event.target.hash = location.hash;
})`.replace(/\s+/g, ' ');

/** The same login on /tv, for the TVs and consoles whose user agent does not reveal them. */
export async function TvLink({ query }: { query: Record<string, string> }): Promise<ReactNode> {
  const { return_to, callback, client_id, prompt, kiosk } = query;
  return (
    <>
      <a id="tv-link" href={withQuery('/tv', { return_to, callback, client_id, prompt, kiosk })}>
        {(await pageMessages()).tv.open}
      </a>
      <script nonce={await pageNonce()} suppressHydrationWarning dangerouslySetInnerHTML={{ __html: BY_REMOTE }} />
    </>
  );
}
