import {
  type Adapter,
  type AdapterFactory,
  type AdapterPayload,
  errors,
  type KoaContextWithOIDC,
  Provider,
} from 'oidc-provider';
import { loginOf, revokeGrant } from '@/lib/core/oauth/tokens/grants';
import { consumeRecord, deleteRecord, findRecord, grantIdOf, saveRecord, useOf } from '@/lib/core/oauth/tokens/records';
import { isRegistered, redirectUrisOf } from '@/lib/core/oauth/tokens/redirect-uris';
import { isUsable, type Rotation } from '@/lib/core/oauth/tokens/rotation';
import { findActiveSession } from '@/lib/core/session/sessions';
import { rateLimitKeyOf } from '@/lib/platform/http/ip-address';
import type { Services } from '@/lib/platform/services/services';
import { findApp } from '@/lib/platform/settings/apps';
import type { App } from '@/lib/platform/settings/config-schema';
import { clientMetadata } from './clients';
import { pollDeviceCode } from './device-grant';
import { providerContextOf } from './provider-context';

const nothing = (): Promise<undefined> => Promise.resolve(undefined);

const STORES_NOTHING: Adapter = {
  upsert: nothing,
  find: nothing,
  findByUid: nothing,
  findByUserCode: nothing,
  consume: nothing,
  destroy: nothing,
  revokeByGrantId: nothing,
};

/** There is one kind of session in the product: oidc-provider's is only a view of ours. */
async function providerSession({ db, settings }: Services, id: string): Promise<AdapterPayload | undefined> {
  const session = await findActiveSession(db, 'id', id);
  if (!session) return undefined;
  const { accountId, authTime, amr, sid } = loginOf(session);
  const authorizations = Object.fromEntries(settings.config.apps.map((app) => [app.client_id, { sid }]));
  return { jti: id, uid: id, accountId, loginTs: authTime, amr, authorizations };
}

/** What binds a new code or token to the key of a DPoP proof. */
function bindingOf({ settings }: Services, kind: string, { clientId }: AdapterPayload): AdapterPayload | undefined {
  const { ctx } = Provider;
  if (!ctx) return undefined;
  if (kind === 'AuthorizationCode') return { dpopJkt: ctx.oidc.params?.dpop_jkt as string | undefined };
  const isBound = kind === 'AccessToken' || (kind === 'RefreshToken' && !findApp(settings, clientId)?.client_secret);
  return isBound ? { jkt: providerContextOf(ctx).jkt } : undefined;
}

/** Before a code is spent. */
function requireProofIfDue({ settings }: Services, context: KoaContextWithOIDC): void {
  const isDue = findApp(settings, context.oidc.client?.clientId)?.dpop === 'required';
  if (isDue && !providerContextOf(context).jkt) throw new errors.InvalidDpopProof('This app needs a DPoP proof.');
}

function databaseAdapter(services: Services, kind: string): Adapter {
  const { db } = services;
  return {
    ...STORES_NOTHING,
    upsert: (id, payload, lifetimeSeconds) =>
      saveRecord(db, kind, id, Object.assign({}, payload, bindingOf(services, kind, payload)), lifetimeSeconds ?? 0),
    async find(id) {
      const payload = await findRecord(services, kind, id);
      const { ctx } = Provider;
      if (!payload || !ctx) return payload;
      const { route } = ctx.oidc;
      // Whoever revokes an old refresh token means its login.
      if (route === 'revocation') return payload;
      if (kind === 'RefreshToken' && !isUsable(id, payload.rotation as Rotation | undefined)) return undefined;
      if (kind === 'AuthorizationCode') requireProofIfDue(services, ctx);
      if (route === 'introspection') return payload;
      // The library would want a proof of its own for what it sees bound.
      const { jkt, dpopJkt, ...unbound } = payload;
      return [undefined, providerContextOf(ctx).jkt].includes(jkt ?? dpopJkt) ? unbound : undefined;
    },
    async consume(id) {
      const now = Date.now();
      if (Provider.ctx) providerContextOf(Provider.ctx).use = useOf(kind, id, now);
      // oidc-provider checks and spends in two steps, so racing requests can both pass its check.
      if (!(await consumeRecord(db, kind, id, now))) throw new errors.InvalidGrant(`${kind} was already used`);
    },
    // Tokens go with their grant. `revokeByGrantId` is also called when one access token is revoked, so it does nothing.
    async destroy(id) {
      // The library destroys a refresh token only on its way to revoking the grant.
      const grantId = kind === 'Grant' ? id : kind === 'RefreshToken' ? await grantIdOf(db, kind, id) : undefined;
      await (grantId
        ? revokeGrant(services, grantId, Provider.ctx?.oidc.client?.clientId)
        : deleteRecord(db, kind, id));
    },
  };
}

/** An interaction is an authorization request that waits for its user. */
function interactionAdapter(services: Services): Adapter {
  const { db, limits, settings } = services;
  const appOf = ({ params }: AdapterPayload): App | undefined => findApp(settings, String(params?.client_id));
  return {
    ...databaseAdapter(services, 'Interaction'),
    async upsert(id, payload, lifetimeSeconds) {
      // Anyone can have one stored, and it is as large as the URL that they chose.
      if (Provider.ctx) {
        const kilobytes = Math.ceil(Buffer.byteLength(JSON.stringify(payload)) / 1024);
        await limits.charge(
          'pendingKilobytesByAddress',
          rateLimitKeyOf(providerContextOf(Provider.ctx).call.address),
          kilobytes,
        );
      }
      const stamped = { ...payload, appRegistration: appOf(payload)?.registration };
      await saveRecord(db, 'Interaction', id, stamped, lifetimeSeconds ?? 0);
    },
    // The library checks the app only when the request begins.
    async find(id) {
      const payload = await findRecord(services, 'Interaction', id);
      const app = payload && appOf(payload);
      if (!app || app.registration !== payload.appRegistration) return undefined;
      return isRegistered(redirectUrisOf(app), String(payload.params?.redirect_uri)) ? payload : undefined;
    },
  };
}

export function createAdapter(services: Services): AdapterFactory {
  const findSession = (id: string): Promise<AdapterPayload | undefined> => providerSession(services, id);
  const special: Partial<Record<string, Adapter>> = {
    Client: {
      ...STORES_NOTHING,
      // Those of scanpass.yaml are given to the library at its start. The console's can change at any time.
      find(id) {
        const app = findApp(services.settings, id);
        return Promise.resolve(app && clientMetadata(app));
      },
    },
    Interaction: interactionAdapter(services),
    Session: { ...STORES_NOTHING, find: findSession, findByUid: findSession },
    DeviceCode: {
      ...STORES_NOTHING,
      async find(code) {
        const { ctx } = Provider;
        if (ctx) requireProofIfDue(services, ctx);
        return ctx?.oidc.client && pollDeviceCode(providerContextOf(ctx), ctx.oidc.client.clientId, code);
      },
    },
  };
  return (kind) => special[kind] ?? databaseAdapter(services, kind);
}
