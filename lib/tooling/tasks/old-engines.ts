import { filesIn, rewrite } from './files';

// Each chunk begins with `globalThis`, which came with Chromium 71 and Safari 12.1. The chunks load in any order, and
// may run ahead of any script of ours, so each needs this.
const SHIM = 'self.globalThis||(self.globalThis=self);';

/** Lets Next's scripts start on the browsers of `browserslist`, for which it lowers the syntax and no more. */
export function shimChunks(): void {
  for (const path of filesIn('.next/static/chunks')) {
    if (path.endsWith('.js')) rewrite(path, (code) => (code.startsWith(SHIM) ? code : SHIM + code));
  }
}
