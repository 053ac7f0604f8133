import { type Actor, audit } from '@/lib/core/audit/audit';
import { asText, csvOf } from '@/lib/core/audit/csv';
import { type Filter, searchAudit } from '@/lib/core/audit/search';
import { dayOf } from '@/lib/core/statistics/days';
import type { AuditRow } from '@/lib/platform/db/tables';
import type { Call } from '@/lib/platform/http/context';
import { download } from '@/lib/platform/http/download';
import { localeOf } from '@/lib/platform/http/locale';
import type { HttpResponse } from '@/lib/platform/http/respond';

// Few enough that a login waits for no more than a few milliseconds.
const ROWS_AT_ONCE = 200;
const COLUMNS = ['time', 'action', 'actor', 'actor_id', 'target', 'target_id', 'address', 'place', 'detail'];
// A person sees it in the last row, and the quote that is left open makes a program's parser fail.
const BROKEN_OFF = '"INCOMPLETE: the export broke off here. Try again.';

async function* partsOf({ services, headers }: Call, filter: Filter, first: AuditRow[]): AsyncGenerator<string> {
  const locale = localeOf(headers);
  const cellsOf = ({ at, action, actor, actor_id, target, target_id, address, detail }: AuditRow): string[] => {
    const place = address && services.places.locate(address, locale)?.name;
    const texts = [action, actor, actor_id, target, target_id, address, place, detail];
    return [new Date(at).toISOString(), ...texts.map((text) => asText(text ?? ''))];
  };
  yield csvOf([COLUMNS], { bom: true });
  for (let rows = first; rows.length > 0; rows = await searchAudit(services.db, filter, ROWS_AT_ONCE, rows.at(-1))) {
    yield csvOf(rows.map(cellsOf));
  }
}

/** `asked` is the filter as the operator gave it, for the log's own row. */
export async function exportAudit(call: Call<Actor>, filter: Filter, asked: object): Promise<HttpResponse> {
  const { db } = call.services;
  if (call.request.method !== 'HEAD') await audit(db, call.caller, 'audit.exported', undefined, asked);
  return download(call, {
    name: `audit-${dayOf(Date.now())}.csv`,
    contentType: 'text/csv; charset=utf-8',
    // The first rows are read before the answer begins, while a failure can still have its own status.
    parts: partsOf(call, filter, await searchAudit(db, filter, ROWS_AT_ONCE)),
    brokenOff: BROKEN_OFF,
  });
}
