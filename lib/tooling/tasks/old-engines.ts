import { filesIn, rewrite } from './files';

// Each chunk begins with `globalThis`, which came with Chromium 71 and Safari 12.1. The chunks load in any order, and
// may run ahead of any script of ours, so each needs this.
const SHIM = 'self.globalThis||(self.globalThis=self);';

// Chromium 64 crashes when it optimises a function that compares `typeof` with this literal, as React's busiest do.
// A comparison with a sum means the same, and is compiled another way.
const BIGINT_TEST = /"bigint"(?=[!=]==?typeof\b)|(?<=\btypeof [\w$.]+[!=]==?)"bigint"/g;

const shimmed = (code: string): string => SHIM + code.replace(BIGINT_TEST, '$&+""');

/** Lets Next's scripts run on the browsers of `browserslist`, for which it lowers the syntax and no more. */
export function shimChunks(): void {
  for (const path of filesIn('.next/static/chunks')) {
    if (path.endsWith('.js')) rewrite(path, (code) => (code.startsWith(SHIM) ? code : shimmed(code)));
  }
}
