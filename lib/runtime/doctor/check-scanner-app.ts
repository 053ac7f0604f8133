import { isDeepStrictEqual } from 'node:util';
import { APP_LINK_FILES } from '@/lib/integrations/app-links/routes';
import { reasonOf } from '@/lib/platform/base/error-hints';
import type { Settings } from '@/lib/platform/settings/settings';
import { fail, type Finding, ok, warn } from './findings';

const TIMEOUT_MS = 5000;

/** As Apple and Google fetch it. Proxies often keep /.well-known/ for their own certificates. */
async function checkFile(url: string, expected: object): Promise<Finding> {
  try {
    const response = await fetch(url, { redirect: 'manual', signal: AbortSignal.timeout(TIMEOUT_MS) });
    const content: unknown = await response.json().catch(() => undefined);
    if (response.status !== 200) {
      return fail(
        `${url} answers ${response.status}. It must answer 200 with no redirect: have the proxy pass it to Scanpass.`,
      );
    }
    if (!response.headers.get('content-type')?.startsWith('application/json')) {
      return fail(`${url} is not served as application/json.`);
    }
    if (isDeepStrictEqual(content, expected)) return ok(`${url} names your app.`);
    return fail(`${url} does not match scanner_app. Restart Scanpass, or remove the proxy's own copy.`);
  } catch (error) {
    return warn(`${url} could not be checked (${reasonOf(error)}).`);
  }
}

export async function checkScannerApp({ config, PUBLIC_URL }: Settings): Promise<Finding[]> {
  const app = config.scanner_app;
  if (!app) return [];
  const files = APP_LINK_FILES.flatMap(({ path, contentFor }) => {
    const content = contentFor(app);
    return content ? checkFile(PUBLIC_URL + path, content) : [];
  });
  const canApprove = config.issuers.length > 0 || config.providers.some(({ type }) => type === 'wechat-mini');
  return [
    !canApprove && fail(`${app.name} cannot approve a login: scanpass.yaml has no "issuers" and no mini-program.`),
    files.length > 0 &&
      !/^https:\/\/[^:]+$/.test(PUBLIC_URL) &&
      warn('Phones open an app by its links only if PUBLIC_URL is https, with no port.'),
    ...(await Promise.all(files)),
  ].filter((finding) => finding !== false);
}
