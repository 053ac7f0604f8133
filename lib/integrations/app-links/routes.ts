import { json } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { Problem } from '@/lib/shared/problem';
import { APP_LINK_FILES } from './files';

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
