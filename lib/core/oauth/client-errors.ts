// What an app got wrong. Only the app or its user sees the error, so the operator gets a trace of it.

import type { errors, KoaContextWithOIDC } from 'oidc-provider';
import type { RefusedEntry } from '@/lib/core/access/refusals';
import { findApp } from '@/lib/platform/settings/apps';
import { providerContextOf } from './provider-context';

const OWN_FAULTS = ['invalid_request', 'invalid_scope', 'unauthorized_client', 'unsupported_response_type'];

/** The query and the user-info may hold a secret. */
function withoutSecrets(uri: unknown): string | undefined {
  if (typeof uri !== 'string' || !URL.canParse(uri)) return undefined;
  return uri.replace(/\/\/[^/]*@/, '//…@').replace(/([?#]).*/s, '$1…');
}

function faultOf(
  { oidc }: KoaContextWithOIDC,
  { error, error_description, error_detail }: errors.OIDCProviderError,
): Omit<RefusedEntry, 'app'> | undefined {
  if (error === 'invalid_redirect_uri') {
    return { reason: 'redirect_uri', given: withoutSecrets(oidc.params?.redirect_uri) };
  }
  if (error === 'invalid_client') return { reason: 'client_secret' };
  // A refresh token that has ended is no fault of the app's.
  if (error === 'invalid_grant' && oidc.params?.grant_type === 'authorization_code') {
    return { reason: 'request', given: error_detail ?? error_description };
  }
  return OWN_FAULTS.includes(error) ? { reason: 'request', given: error_description ?? error } : undefined;
}

export function keepClientError(context: KoaContextWithOIDC, error: errors.OIDCProviderError): void {
  const current = providerContextOf(context);
  const app = findApp(current.call.services.settings, context.oidc.client?.clientId);
  const fault = app && faultOf(context, error);
  if (fault) current.refusal = { ...fault, app };
}
