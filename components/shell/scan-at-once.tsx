import type { ReactNode } from 'react';
import type { Login } from '@/lib/core/qr-login/protocol';
import { can } from '@/lib/shared/permissions';
import { codeOfPage } from './page-qr-code';
import { pageContext, pageNonce, pageVisitor } from './page-request';

// `data-scan` tells the page that the scan has left. A tap that needs React is kept until that starts.
const SCAN = `(function () {
  var root = document.documentElement, scan = new XMLHttpRequest();
  root.setAttribute('data-scan', '');
  scan.open('POST', location.pathname.replace('/confirm/', '/api/qr/') + '/scan');
  scan.onloadend = function () { scan.status === 200 ? root.setAttribute('data-scan', 'done') : root.removeAttribute('data-scan'); };
  scan.send();
  addEventListener('click', function (event) {
    if (root.hasAttribute('data-script') || !event.target.hasAttribute('data-needs-script')) return;
    event.preventDefault();
    var earlier = document.querySelector('[data-pressed]');
    if (earlier) earlier.removeAttribute('data-pressed');
    event.target.setAttribute('data-pressed', '');
  });
})()`.replace(/\s+/g, ' ');

/** Scans a confirm page's code as soon as this is parsed. */
export async function ScanAtOnce(): Promise<ReactNode> {
  const code = codeOfPage(await pageContext()) as Login | undefined;
  // A reverse login waits too, but has a parent.
  const isOpen = code && !('parent' in code) && (code.state === 'waiting' || code.state === 'scanned');
  const visitor = isOpen && (await pageVisitor());
  if (!visitor || !can(visitor.via, 'approve')) return null;
  return (
    <script
      data-cfasync="false"
      nonce={await pageNonce()}
      suppressHydrationWarning
      dangerouslySetInnerHTML={{ __html: SCAN }}
    />
  );
}
