// Requests that common clients send, put into the form that oidc-provider insists on.
import { DEFAULT_SCOPE } from '@/lib/core/oauth/tokens/grants';
import { authenticateClient, findApp } from '@/lib/platform/settings/apps';
import type { Settings } from '@/lib/platform/settings/settings';

export interface ClientRequest {
  authorization: string | null;
  form: URLSearchParams;
}

/** A client may name no scope, or too few and have no setting for more. */
export function withAppsScope(settings: Settings, query: URLSearchParams): URLSearchParams {
  const added = findApp(settings, query.get('client_id'))?.add_scopes ?? [];
  if (!query.get('scope')?.trim()) query.set('scope', DEFAULT_SCOPE);
  if (added.length > 0) query.set('scope', [query.get('scope'), ...added].join(' '));
  return query;
}

/** The library takes Basic only form-encoded, and only with a secret. */
function normalizeBasicAuth(settings: Settings, { authorization, form }: ClientRequest): string | null {
  const client = authenticateClient(settings, { authorization });
  if (!client) return authorization;
  const { app, secret } = client;
  if (secret !== '') return `Basic ${btoa(`${app.client_id}:${encodeURIComponent(secret)}`)}`;
  if (!form.has('client_id')) form.set('client_id', app.client_id);
  return null;
}

export function normalizeClientRequest(settings: Settings, request: ClientRequest): ClientRequest {
  return { authorization: normalizeBasicAuth(settings, request), form: request.form };
}
