import type { ReactNode } from 'react';
import { isCodePage } from './page-qr-code';
import { pageContext, pageNonce } from './page-request';

/** A phone that has just scanned a code often has an empty cache, and a link would cost it a round trip. */
export async function PageStyles(): Promise<ReactNode> {
  const isBuilt = process.env.NODE_ENV === 'production';
  if (isBuilt && isCodePage(await pageContext())) {
    const styles = { __html: process.env.PAGE_STYLES ?? '' };
    return <style nonce={await pageNonce()} suppressHydrationWarning dangerouslySetInnerHTML={styles} />;
  }
  const version = isBuilt ? `?v=${process.env.PAGE_STYLES_VERSION}` : '';
  return <link rel="stylesheet" href={`/assets/pages.css${version}`} precedence="first" />;
}
