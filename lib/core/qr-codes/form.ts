// A page's form is posted here when it is sent before the page's script has started, or with no script at all.

import type { Call } from '@/lib/platform/http/context';
import { foreignOrigin } from '@/lib/platform/http/cors';
import { withQuery } from '@/lib/platform/http/page-links';
import type { HttpResponse } from '@/lib/platform/http/respond';
import { seeOther } from '@/lib/platform/http/respond';
import type { Route } from '@/lib/platform/http/route';

/** The page finds out by itself what has become of the code. It is told only of a refusal that left the code as it was. */
export function backToPage(pageOf: (call: Call) => string, query?: (call: Call) => object): Pick<Route, 'refusal'> {
  return {
    refusal(call, { code, extras }): HttpResponse | undefined {
      if (code === 'forbidden' && foreignOrigin(call) !== undefined) return undefined;
      const wait = extras.retryAfterSeconds?.toString();
      return seeOther(withQuery(pageOf(call), { ...query?.(call), error: code, field: extras.field, wait }));
    },
  };
}
