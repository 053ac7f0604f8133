import type { ReactNode } from 'react';
import { LargeIcon } from '@/components/ui/icon';
import { isCodePage } from './page-qr-code';
import { pageContext, pageMessages, pageNonce } from './page-request';
import { ScriptStarted } from './script-started';

// ES3, so that any browser runs it. It comes before the script that starts Next, and first adds the two things that
// Next needs and does not bring itself. `finally` marks ES2018; where `noModule` is unknown, Next has faked it.
const WATCH = `(function () {
  self.globalThis || (self.globalThis = self);
  self.queueMicrotask || (self.queueMicrotask = function (task) { Promise.resolve().then(task); });
  var root = document.documentElement;
  root.setAttribute('data-watched', '');
  function report(state) { root.getAttribute('data-script') || root.setAttribute('data-script', state); }
  if (!('noModule' in document.createElement('script') && Promise.prototype['finally'])) return report('old');
  addEventListener('load', function () { setTimeout(function () { report('stalled'); }, 5000); });
})()`.replace(/\s+/g, ' ');

function Cover({ kind, children }: { kind: string; children: string }): ReactNode {
  return (
    <div className={`cover cover-${kind}`} role="alert">
      <LargeIcon name="warning" tone="bad" />
      <p>{children}</p>
    </div>
  );
}

/** Covers a page whose script cannot run with the reason, so that nobody waits for it. */
export async function ScriptFallback(): Promise<ReactNode> {
  const { common } = await pageMessages();
  const nonce = await pageNonce();
  const hasCovers = !isCodePage(await pageContext());
  return (
    <>
      {hasCovers && (
        <>
          <noscript>
            <style nonce={nonce}>{'.cover-rewritten{display:none!important}'}</style>
            <Cover kind="off">{common.needsScript}</Cover>
          </noscript>
          <Cover kind="old">{common.tooOld}</Cover>
          <Cover kind="stalled">{common.notStarted}</Cover>
          <Cover kind="rewritten">{common.scriptsChanged}</Cover>
        </>
      )}
      <script nonce={nonce} suppressHydrationWarning dangerouslySetInnerHTML={{ __html: WATCH }} />
      <ScriptStarted />
    </>
  );
}
