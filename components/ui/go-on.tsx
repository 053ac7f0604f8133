import type { ReactNode } from 'react';

/** Sends the browser on with no script. */
export function GoOn({ to }: { to: string }): ReactNode {
  return <meta httpEquiv="refresh" content={`0;url=${to}`} />;
}

/** Keeps a page that waits up to date where there is no script. */
export function RefreshWithoutScript(): ReactNode {
  return <noscript dangerouslySetInnerHTML={{ __html: '<meta http-equiv="refresh" content="2">' }} />;
}
