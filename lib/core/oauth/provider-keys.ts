// oidc-provider takes its keys once, and wants the private half of each. Ours change while it runs, so its three uses of
// them are handed to the code that the rest of Scanpass signs with.

import { decodeProtectedHeader, type JWK } from 'jose';
import type { KoaContextWithOIDC, Provider } from 'oidc-provider';
import { timeClaims } from '@/lib/core/oauth/tokens/lifetimes';
import { claimsOfHint, publishedKeys, signJwt } from '@/lib/core/signing-keys/jwt';
import type { Services } from '@/lib/platform/services/services';
import { providerContextOf } from './provider-context';

export async function adaptKeys(provider: Provider, services: Services): Promise<void> {
  const { settings, log } = services;

  provider.IdToken.prototype.issue = async function issue(this: InstanceType<Provider['IdToken']>) {
    const times = timeClaims(settings, this.ctx && providerContextOf(this.ctx).issuedFor);
    const parties = { iss: settings.PUBLIC_URL, aud: this.client?.clientId };
    return signJwt(services, { ...(await this.payload()), ...parties, ...times });
  };

  provider.IdToken.validate = async (hint, client) => {
    const payload = await claimsOfHint(services, hint);
    if (payload?.aud !== client.clientId || payload.sub === undefined) {
      throw new Error('It is no ID token of this app.');
    }
    return { payload, header: { ...decodeProtectedHeader(hint) } };
  };

  let keys: JWK[] = await publishedKeys(services);
  provider.use(async (context, next) => {
    await next();
    if (context.status !== 200 || (context as Partial<KoaContextWithOIDC>).oidc?.route !== 'jwks') return;
    try {
      keys = await publishedKeys(services);
    } catch (err) {
      // Clients must still be able to check the tokens that they hold.
      log.warn({ err }, 'The signing keys could not be read, so the last ones read are published');
    }
    const { type } = context;
    context.body = { keys };
    context.type = `${type}; charset=utf-8`;
  });
}
