import type { JWK } from 'jose';
import { type Configuration, errors, type KoaContextWithOIDC } from 'oidc-provider';
import { denialOf } from '@/lib/core/access/entry';
import { CLAIMS, findClaims } from '@/lib/core/oauth/tokens/claims';
import { DPOP_ALGORITHMS } from '@/lib/core/oauth/tokens/dpop';
import { sessionIdOfGrant } from '@/lib/core/oauth/tokens/grant-ids';
import { DEFAULT_SCOPE, GRANT_SECONDS, grantApp, SCOPES } from '@/lib/core/oauth/tokens/grants';
import { HOUR_SECONDS, idleSecondsOf, lifetimes } from '@/lib/core/oauth/tokens/lifetimes';
import { mayCallFrom } from '@/lib/core/oauth/tokens/redirect-uris';
import { AUTHORIZATION_CODE_SECONDS } from '@/lib/core/oauth/tokens/widget-authorization-code';
import { findActiveSession } from '@/lib/core/session/sessions';
import { optionalName } from '@/lib/platform/base/names';
import { refusalPage } from '@/lib/platform/pages/refusal-page';
import type { Services } from '@/lib/platform/services/services';
import { findApp } from '@/lib/platform/settings/apps';
import { createAdapter } from './adapter';
import { clientMetadata } from './clients';
import { PROVIDER_SESSION_COOKIE, RESUME_COOKIE } from './cookies';
import { pageFor } from './interaction';
import { promptPolicy } from './prompts';
import { providerContextOf } from './provider-context';

/** The library would call this `access_denied`, as if the user had refused. */
function requireKnownScope({ oidc }: KoaContextWithOIDC, scope = ''): void {
  if (oidc.route !== 'authorization' || scope.split(' ').some((name) => SCOPES.includes(name))) return;
  throw new errors.InvalidScope(`scope must have one of: ${DEFAULT_SCOPE}`, scope);
}

function checkDeviceName({ oidc }: KoaContextWithOIDC, name = ''): void {
  const [issue] = optionalName.safeParse(name).error?.issues ?? [];
  if (issue && oidc.route === 'device_authorization') throw new errors.InvalidRequest(`device_name ${issue.message}`);
}

export function configuration(services: Services, key: JWK): Configuration {
  const { settings } = services;
  const ownTokensOnly = (_context: unknown, client: { clientId: string }, token: { clientId?: string }): boolean =>
    token.clientId === client.clientId;

  return {
    adapter: createAdapter(services),
    clients: settings.declared.apps.map(clientMetadata),
    // It only learns the algorithm from this: see provider-keys.ts.
    jwks: { keys: [key] },
    cookies: {
      names: { session: PROVIDER_SESSION_COOKIE, interaction: 'scanpass_interaction', resume: RESUME_COOKIE },
    },
    routes: {
      authorization: '/oauth/authorize',
      token: '/oauth/token',
      userinfo: '/oauth/userinfo',
      jwks: '/oauth/jwks',
      revocation: '/oauth/revoke',
      introspection: '/oauth/introspect',
      device_authorization: '/oauth/device',
    },
    // Logout ends a Scanpass session, however that comes about, so both directions are our own.
    discovery: {
      end_session_endpoint: `${settings.PUBLIC_URL}/oauth/logout`,
      backchannel_logout_supported: true,
      backchannel_logout_session_supported: true,
      dpop_signing_alg_values_supported: DPOP_ALGORITHMS,
    },
    features: {
      deviceFlow: { enabled: true },
      introspection: { enabled: true, allowedPolicy: ownTokensOnly },
      revocation: { enabled: true, allowedPolicy: ownTokensOnly },
      devInteractions: { enabled: false },
      // Routes outside the library take tokens too, so tokens/dpop.ts checks every proof.
      dPoP: { enabled: false },
      pushedAuthorizationRequests: { enabled: false },
      resourceIndicators: { enabled: false },
      rpInitiatedLogout: { enabled: false },
    },
    responseTypes: ['code'],
    clientAuthMethods: ['client_secret_basic', 'client_secret_post', 'none'],
    scopes: SCOPES,
    extraParams: { scope: requireKnownScope, device_name: checkDeviceName, dpop_jkt: null },
    claims: CLAIMS,
    // Many clients read the profile from the ID token and never call userinfo.
    conformIdTokenClaims: false,
    clockTolerance: 0,
    ttl: {
      AccessToken: (context) => lifetimes(settings, providerContextOf(context).issuedFor).accessToken,
      AuthorizationCode: AUTHORIZATION_CODE_SECONDS,
      DeviceCode: settings.CODE_TTL_SECONDS,
      Grant: GRANT_SECONDS,
      IdToken: HOUR_SECONDS,
      Interaction: HOUR_SECONDS,
      RefreshToken: (_context, _token, { clientId }) => idleSecondsOf(findApp(settings, clientId)),
      Session: HOUR_SECONDS,
    },
    issueRefreshToken: () => true,
    // Our adapter already finds a token only while its session lives.
    expiresWithSession: () => false,
    interactions: { url: (_context, interaction) => pageFor(interaction), policy: promptPolicy(services) },
    async findAccount(context, accountId, source) {
      if (context.oidc.route === 'token' && source?.grantId) {
        providerContextOf(context).issuedFor = await findActiveSession(
          services.db,
          'id',
          sessionIdOfGrant(source.grantId),
        );
      }
      const claims = await findClaims(services.db, settings, accountId);
      return claims && { accountId, claims: () => claims };
    },
    async loadExistingGrant(context) {
      const { provider, client } = context.oidc;
      const current = providerContextOf(context);
      const { session } = current;
      if (!client || !session) return undefined;
      // The policy refuses it, once any login that the app asks for has had its chance to change the account.
      current.denial = await denialOf(current.call, findApp(settings, client.clientId), session);
      if (current.denial) return undefined;
      const grantId = await grantApp(services, session, client.clientId);
      return grantId === undefined ? undefined : provider.Grant.find(grantId);
    },
    clientBasedCORS: (_context, origin, { clientId }) => mayCallFrom(settings, findApp(settings, clientId), origin),
    renderError(context, { error, error_description }) {
      context.type = 'html';
      context.body = refusalPage(providerContextOf(context).call, `${error}: ${error_description ?? ''}`).body;
    },
  };
}
