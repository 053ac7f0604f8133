// The files by which iOS (universal links) and Android (App Links) let the operator's app open a login's QR code.

import { json } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import type { ScannerApp } from '@/lib/platform/settings/scanner-app-schema';
import { Problem } from '@/lib/shared/problem';

const CLAIMED_PATH = '/confirm/*';
const HANDLE_URLS = 'delegate_permission/common.handle_all_urls';

function appleFile(app?: ScannerApp): object | undefined {
  const id = app?.ios?.app_id;
  return id ? { applinks: { details: [{ appIDs: [id], components: [{ '/': CLAIMED_PATH }] }] } } : undefined;
}

/** Android reads the paths here from version 15. Earlier ones know only those in the app's manifest. */
function androidFile(app?: ScannerApp): object | undefined {
  const { package: package_name, fingerprints } = app?.android ?? {};
  if (package_name === undefined) return undefined;
  return [
    {
      relation: [HANDLE_URLS],
      target: { namespace: 'android_app', package_name, sha256_cert_fingerprints: fingerprints },
      relation_extensions: { [HANDLE_URLS]: { dynamic_app_link_components: [{ '/': CLAIMED_PATH }] } },
    },
  ];
}

export const APP_LINK_FILES = [
  { path: '/.well-known/apple-app-site-association', setting: 'ios.app_id', contentFor: appleFile },
  { path: '/.well-known/assetlinks.json', setting: 'android.package', contentFor: androidFile },
] as const;

export const APP_LINK_ROUTES: RouteTable = Object.fromEntries(
  APP_LINK_FILES.map(({ path, setting, contentFor }) => [
    `GET ${path}`,
    route({
      call: `GET ${path}`,
      summary: "Lets the operator's own app open a login's QR code",
      action: 'none',
      handle({ services }) {
        const content = contentFor(services.settings.config.scanner_app);
        if (!content) throw new Problem('not_found', `scanpass.yaml has no scanner_app.${setting}.`);
        return json(content);
      },
    }),
  ]),
);
