// Which issuers the OpenID provider at a URL may speak for.

export const TENANT_TEMPLATE = '{tenantid}';
export const TENANT_ID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

export const withoutSlash = (url: string): string => url.replace(/\/$/, '');
export const tenantOf = ({ pathname }: URL): string => pathname.split('/')[1] ?? '';

/** Entra is asked under a word or a domain name, and answers with the tenant's id, or a template for any tenant's. */
function isEntraAlias(configured: URL, named: URL): boolean {
  const isFirstVersion =
    configured.origin === 'https://login.microsoftonline.com' && named.origin === 'https://sts.windows.net';
  if (named.origin !== configured.origin && !isFirstVersion) return false;
  const [asked, answered] = [tenantOf(configured), tenantOf(named)];
  if (answered === encodeURI(TENANT_TEMPLATE)) return asked === 'common' || asked === 'organizations';
  return (
    TENANT_ID.test(answered) && (asked === 'consumers' || asked.includes('.') || (isFirstVersion && asked === answered))
  );
}

/** OpenID Connect Discovery 4.3. Without it, one provider could sign in as the users of another. */
export function mayName(configuredIssuer: string, namedIssuer: string): boolean {
  const [configured, named] = [new URL(configuredIssuer), URL.parse(namedIssuer)];
  if (!named) return false;
  return withoutSlash(named.href) === withoutSlash(configured.href) || isEntraAlias(configured, named);
}

/** Whether the provider at this URL is one whose users are kept under that issuer. */
export function mayIssue(configuredIssuer: string, keptIssuer: string): boolean {
  const asTemplate = keptIssuer.split('/').map((part) => part.replace(TENANT_ID, TENANT_TEMPLATE));
  return mayName(configuredIssuer, keptIssuer) || mayName(configuredIssuer, asTemplate.join('/'));
}
