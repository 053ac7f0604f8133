import { type KoaContextWithOIDC, Provider } from 'oidc-provider';
import { noteLogin } from '@/lib/core/access/last-login';
import { applyDeviceCap } from '@/lib/core/oauth/tokens/device-cap';
import { sessionIdOfGrant } from '@/lib/core/oauth/tokens/grant-ids';
import { dropSurplusGrants } from '@/lib/core/oauth/tokens/grants';
import { idleSecondsOf, lifetimes, timeClaims } from '@/lib/core/oauth/tokens/lifetimes';
import { holdSession } from '@/lib/core/oauth/tokens/records';
import { recordLastUse } from '@/lib/core/session/last-use';
import { findActiveSessionBatched } from '@/lib/core/session/sessions';
import { keyRing } from '@/lib/core/signing-keys/key-store';
import type { Services } from '@/lib/platform/services/services';
import { findApp, requireApp } from '@/lib/platform/settings/apps';
import { keepClientError } from './client-errors';
import { adaptClients } from './clients';
import { configuration } from './configuration';
import { deviceAuthorization } from './device-grant';
import { providerContextOf } from './provider-context';
import { adaptKeys } from './provider-keys';
import { refresh } from './refresh';

/** An app that checks an access token is in use. The library knows nothing of a session's end. */
async function finishTokenCheck(services: Services, context: KoaContextWithOIDC): Promise<void> {
  const { AccessToken, RefreshToken } = context.oidc.entities;
  const answer = context.body as { active?: boolean; exp?: number };
  const grantId = answer.active === false ? undefined : (AccessToken ?? RefreshToken)?.grantId;
  const session = grantId && (await findActiveSessionBatched(services.db, sessionIdOfGrant(grantId)));
  if (!session) return;
  if (AccessToken) await recordLastUse(services, session);
  const { session_expiry } = timeClaims(services.settings, session);
  if (answer.exp && session_expiry) answer.exp = Math.min(answer.exp, session_expiry);
}

/** Adds what is Scanpass's own to a successful answer. */
async function finishAnswer(services: Services, context: KoaContextWithOIDC): Promise<void> {
  const { db, settings } = services;
  const { route, entities, client, params } = context.oidc;
  if (route === 'device_authorization') {
    context.body = await deviceAuthorization(providerContextOf(context).call, client?.clientId, params ?? {});
  }
  if (route === 'userinfo' || route === 'introspection') await finishTokenCheck(services, context);
  const { issuedFor: session, jkt } = providerContextOf(context);
  if (route === 'token' && session && entities.Grant) {
    const app = findApp(settings, client?.clientId);
    await recordLastUse(services, session);
    await holdSession(db, session.id, idleSecondsOf(app));
    if (entities.AuthorizationCode) await dropSurplusGrants(db, entities.Grant);
    await applyDeviceCap(services, app, session);
    await noteLogin(services, app);
    const next_refresh_time = lifetimes(settings, session).nextRefresh;
    context.body = { ...(context.body as object), token_type: jkt ? 'DPoP' : 'Bearer', next_refresh_time };
  }
}

function keepFailure(context: Pick<KoaContextWithOIDC, 'req'>, failure: unknown): void {
  providerContextOf(context).failure = failure;
}

async function refreshGrant(services: Services, context: KoaContextWithOIDC): Promise<void> {
  const { client, params = {} } = context.oidc;
  const app = requireApp(services.settings, client?.clientId);
  const { refresh_token, scope } = params as Record<string, string | undefined>;
  context.body = await refresh(providerContextOf(context).call, app, refresh_token, scope).catch((failure) =>
    keepFailure(context, failure),
  );
}

export async function createProvider(services: Services): Promise<Provider> {
  const { secret } = await keyRing(services);
  const provider = new Provider(services.settings.PUBLIC_URL, configuration(services, secret.jwk));
  // The forwarding headers that it sees are our own, made from PUBLIC_URL.
  provider.proxy = true;
  adaptClients(provider, services.settings);
  await adaptKeys(provider, services);
  provider.registerGrantType('refresh_token', (context) => refreshGrant(services, context), ['refresh_token', 'scope']);
  provider.on('server_error', keepFailure);
  provider.on('authorization.error', keepClientError);
  provider.on('grant.error', keepClientError);
  provider.on('device_authorization.error', keepClientError);
  provider.use(async (context, next) => {
    await next();
    if (context.status === 200 && 'oidc' in context) {
      await finishAnswer(services, context as KoaContextWithOIDC).catch((failure) => keepFailure(context, failure));
    }
  });
  return provider;
}
