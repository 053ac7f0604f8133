import { hashToken, tokenMatches } from '@/lib/platform/base/tokens';
import { checkWritable } from '@/lib/platform/db/writable';
import { bearerToken } from '@/lib/platform/http/call';
import { content, json } from '@/lib/platform/http/respond';
import { route } from '@/lib/platform/http/route';
import { Problem } from '@/lib/shared/problem';

export const showHealth = route(() => json({ status: 'ok' }));

export const showReadiness = route(async ({ services: { db, live } }) => {
  await Promise.all([live.check(), checkWritable(db)]);
  return json({ status: 'ok' });
});

export const showMetrics = route(async ({ headers, services: { settings, metrics } }) => {
  const token = bearerToken(headers);
  if (
    settings.METRICS_TOKEN === undefined ||
    token === undefined ||
    !tokenMatches(token, hashToken(settings.METRICS_TOKEN))
  ) {
    throw new Problem('unauthenticated', 'Set METRICS_TOKEN, and send it as "Authorization: Bearer <token>".');
  }
  return content(metrics.registry.contentType, await metrics.registry.metrics());
});
