import { type KoaContextWithOIDC, Provider } from 'oidc-provider';
import { noteLogin } from '@/lib/core/access/last-login';
import { applyDeviceCap } from '@/lib/core/oauth/tokens/device-cap';
import { sessionIdOfGrant } from '@/lib/core/oauth/tokens/grant-ids';
import { dropSurplusGrants } from '@/lib/core/oauth/tokens/grants';
import { recordLastUse } from '@/lib/core/session/last-use';
import { findActiveSession } from '@/lib/core/session/sessions';
import { keyRing } from '@/lib/core/signing-keys/key-store';
import type { Services } from '@/lib/platform/services/services';
import { findApp } from '@/lib/platform/settings/apps';
import { keepClientError } from './client-errors';
import { adaptClients } from './clients';
import { configuration } from './configuration';
import { deviceAuthorization } from './device-grant';
import { providerContextOf } from './provider-context';
import { adaptKeys } from './provider-keys';

/** Adds what is Scanpass's own to a successful answer. */
async function finishAnswer(services: Services, context: KoaContextWithOIDC): Promise<void> {
  const { db, settings } = services;
  const { route, entities, client, params } = context.oidc;
  if (route === 'device_authorization') {
    context.body = await deviceAuthorization(providerContextOf(context).call, client?.clientId, params ?? {});
  }
  if (route === 'token' && entities.Grant) {
    // A TV app has no cookie: refreshing its tokens is what keeps its session in use.
    const session = await findActiveSession(db, 'id', sessionIdOfGrant(entities.Grant.jti));
    if (session) await recordLastUse(services, session);
    if (entities.AuthorizationCode) await dropSurplusGrants(db, entities.Grant);
    if (entities.AuthorizationCode ?? entities.DeviceCode) {
      const app = findApp(settings, client?.clientId);
      if (session) await applyDeviceCap(services, app, session);
      await noteLogin(services, app);
    }
    context.body = { ...(context.body as object), next_refresh_time: settings.REFRESH_SECONDS };
  }
}

function keepFailure(context: Pick<KoaContextWithOIDC, 'req'>, failure: unknown): void {
  providerContextOf(context).failure = failure;
}

export async function createProvider(services: Services): Promise<Provider> {
  const { secret } = await keyRing(services);
  const provider = new Provider(services.settings.PUBLIC_URL, configuration(services, secret.jwk));
  // The forwarding headers that it sees are our own, made from PUBLIC_URL.
  provider.proxy = true;
  adaptClients(provider, services.settings);
  await adaptKeys(provider, services);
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
