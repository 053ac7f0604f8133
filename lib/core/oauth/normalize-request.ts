// Requests that common clients send, put into the form that oidc-provider insists on.
import { DEFAULT_SCOPE, SCOPES } from '@/lib/core/oauth/tokens/grants';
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

/** A login skips scopes that change nothing here. A client that repeats its list at a refresh gets the same. */
function dropIdleScopes(form: URLSearchParams): void {
  const [scope, repeated] = form.getAll('scope');
  if (form.get('grant_type') !== 'refresh_token' || scope === undefined || repeated !== undefined) return;
  form.set(
    'scope',
    scope
      .split(' ')
      .filter((name) => name !== 'offline_access' && SCOPES.includes(name))
      .join(' '),
  );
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
  dropIdleScopes(request.form);
  return { authorization: normalizeBasicAuth(settings, request), form: request.form };
}
