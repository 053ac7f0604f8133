// Authorization codes that reach an app with no redirect: through the widget, or from a claim by CORS.

import { z } from 'zod';
import { requireEntry } from '@/lib/core/access/entry';
import { unauthenticated } from '@/lib/core/session/locks';
import type { Session } from '@/lib/core/session/sessions';
import { randomToken } from '@/lib/platform/base/tokens';
import type { RequestContext } from '@/lib/platform/http/context';
import type { App } from '@/lib/platform/settings/config-schema';
import type { Authorization } from '@/lib/shared/api-types';
import { Problem } from '@/lib/shared/problem';
import { DEFAULT_SCOPE, grantApp, knownScopes, loginOf } from './grants';
import { createRecord } from './records';
import { redirectUrisOf } from './redirect-uris';

export const AUTHORIZATION_CODE_SECONDS = 60;

export const scopeText = z.string().max(256, 'must have at most 256 characters');

export const codeRequest = z.object({
  code_challenge: z
    .string()
    .regex(/^[\w-]{43}$/, 'must be a PKCE challenge made with S256')
    .optional(),
  nonce: z.string().max(256, 'must have at most 256 characters').optional(),
  scope: scopeText.optional(),
});

export type CodeRequest = z.output<typeof codeRequest>;

/** Call it before anything is spent. */
export function checkCodeRequest(app: App, { code_challenge }: CodeRequest): void {
  if (app.origins.length === 0) {
    throw new Problem('forbidden', 'This app has no "origins" in scanpass.yaml or the console.');
  }
  if (app.client_secret === undefined && code_challenge === undefined) {
    throw new Problem('invalid_request', 'code_challenge is required for an app with no client_secret.', {
      field: 'code_challenge',
    });
  }
}

export async function issueCode(
  context: RequestContext,
  session: Session,
  app: App,
  request: CodeRequest,
): Promise<Authorization> {
  const [redirect_uri] = redirectUrisOf(app);
  if (redirect_uri === undefined) throw new Error(`The app ${app.client_id} cannot take authorization codes.`);

  const { services } = context;
  await requireEntry(context, app, session);
  const grantId = await grantApp(services, session, app.client_id);
  if (grantId === undefined) throw unauthenticated();
  const code = randomToken(32);
  const fields = {
    ...loginOf(session),
    clientId: app.client_id,
    grantId,
    scope: request.scope ? knownScopes(`openid ${request.scope}`) : DEFAULT_SCOPE,
    redirectUri: redirect_uri,
    nonce: request.nonce,
    codeChallenge: request.code_challenge,
    codeChallengeMethod: request.code_challenge && 'S256',
  };
  await createRecord(services.db, 'AuthorizationCode', code, fields, AUTHORIZATION_CODE_SECONDS);
  return { code, redirect_uri };
}
