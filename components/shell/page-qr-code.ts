// The middleware reads the code that a page is about, because only it can answer 503 when the ephemeral store is away. A
// page that fails while it renders can only answer 500.
import type { Code } from '@/lib/core/qr-codes/code';
import { findCode } from '@/lib/core/qr-codes/records';
import { loginRef } from '@/lib/core/qr-login/login-keys';
import { reverseLoginRef } from '@/lib/core/reverse-login/reverse-logins';
import type { RequestContext } from '@/lib/platform/http/context';

const HEADER = 'x-scanpass-code';

const CODE_PAGE = /^\/(confirm|reverse)\/([\w-]+)$/;

export const isCodePath = (pathname: string): boolean => CODE_PAGE.test(pathname);

export async function codeAt({ services }: RequestContext, pathname: string): Promise<Code | undefined> {
  const [, page, key] = CODE_PAGE.exec(pathname) ?? [];
  return key ? findCode(services.ephemeral, page === 'confirm' ? loginRef(key) : reverseLoginRef(key)) : undefined;
}

/** The header that passes the code on. It is set for every page, so that a visitor's own never counts. */
export async function codeHeaderFor(context: RequestContext, pathname: string): Promise<Record<string, string>> {
  if (!isCodePath(pathname)) return { [HEADER]: '' };
  const code = await codeAt(context, pathname);
  return { [HEADER]: Buffer.from(JSON.stringify(code ?? null)).toString('base64') };
}

/** Those pages work with no script. */
export const isCodePage = ({ headers }: RequestContext): boolean => Boolean(headers.get(HEADER));

export function codeOfPage({ headers }: RequestContext): Code | undefined {
  return (
    (JSON.parse(Buffer.from(headers.get(HEADER) ?? '', 'base64').toString() || 'null') as Code | null) ?? undefined
  );
}
