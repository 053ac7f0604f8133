import { verifiedEmailIn } from '@/lib/core/accounts/provider-claims';
import { firstName } from '@/lib/core/accounts/provider-profile';
import { GOOGLE, providerOwningIssuer } from '@/lib/core/identity-sources/issuer-names';
import { within } from '@/lib/platform/base/time';
import type { Provider } from '@/lib/platform/settings/config-schema';
import { onOurClock } from './auth-time';
import { checkSender, discover, isEntra, issuerFor, type Metadata } from './discovery';
import { checkIdToken } from './id-token';
import {
  type Attempt,
  checkState,
  type Fields,
  inOneMessage,
  optionalProfile,
  textField,
  TIMEOUT_MS,
  type Upstream,
} from './upstream';

/** The ways to present a client secret, in the order of our choice. */
const AUTH_METHODS = ['client_secret_basic', 'client_secret_post', 'client_secret_jwt'] as const;

/** Passes on a demand for a recent login. `max_age` also obliges the provider to say when the login was. */
function freshnessParams(metadata: Metadata, maxAge: number | undefined, isGoogle: boolean): Fields {
  const takesPrompt = metadata.prompt_values_supported?.includes('login') ?? !isGoogle;
  return {
    max_age: maxAge,
    prompt: maxAge === 0 && takesPrompt ? 'login' : undefined,
    claims: metadata.claims_parameter_supported ? '{"id_token":{"auth_time":{"essential":true}}}' : undefined,
  };
}

/** Entra calls no email verified, and a new scope there can stop every sign-in until an administrator consents. */
function offersEmail(metadata: Metadata): boolean {
  return !isEntra(metadata) && (metadata.scopes_supported?.includes('email') ?? false);
}

const speaksOfEmail = ({ email, email_verified }: Fields): boolean => Boolean(email) && email_verified !== undefined;

/** The ID token's word counts first. Userinfo can add to the profile, and to nothing else. Undefined when it failed. */
function withProfile(claims: Fields, userinfo: Fields | undefined): Fields {
  const names = ['name', 'nickname', 'preferred_username'].flatMap((field) => [claims[field], userinfo?.[field]]);
  // The flag of one says nothing about the email in the other.
  const email = verifiedEmailIn(speaksOfEmail(claims) ? claims : (userinfo ?? {}));
  const picture = claims.picture || (userinfo && (userinfo.picture || ''));
  return { ...claims, name: firstName(names), picture, email };
}

export async function openId(provider: Provider, attempt: Attempt): Promise<Upstream> {
  const { maxAge, wantsEmail, providers } = attempt;
  const { id, type, client_id: clientId, client_secret: clientSecret, issuer = GOOGLE } = provider;
  const metadata = await discover(issuer);
  const owner = providerOwningIssuer(metadata.issuer, providers);
  if (owner) throw new Error(`The users of provider ${owner.id} are already kept under ${metadata.issuer}.`);
  const isGoogle = type === 'google' || metadata.issuer === GOOGLE;
  const authMethod = AUTH_METHODS.find((method) => metadata.token_endpoint_auth_methods_supported?.includes(method));
  const asksForEmail = wantsEmail && offersEmail(metadata);
  const scope = asksForEmail ? 'openid profile email' : 'openid profile';
  let clockAheadMs = 0;
  return {
    oauth: {
      id,
      name: id,
      type: 'oauth',
      clientId,
      clientSecret,
      issuer: metadata.issuer,
      client: { token_endpoint_auth_method: authMethod ?? AUTH_METHODS[0], token_endpoint_auth_signing_alg: 'HS256' },
      checks: ['pkce', 'state', 'nonce'],
      authorization: {
        url: metadata.authorization_endpoint,
        params: { scope, ...freshnessParams(metadata, maxAge, isGoogle) },
      },
      token: {
        url: metadata.token_endpoint,
        async request({ client, params, checks, provider: { callbackUrl } }) {
          checkState(params, checks);
          checkSender(metadata, params.iss as string | undefined);
          const tokens = await client.grant({
            grant_type: 'authorization_code',
            code: params.code,
            redirect_uri: callbackUrl,
            code_verifier: checks.code_verifier,
          });
          const expected = { ...attempt, clientId, nonce: (checks as Fields).nonce, isGoogle };
          clockAheadMs = await checkIdToken(tokens.id_token, metadata, expected).catch(inOneMessage);
          return { tokens };
        },
      },
      userinfo: {
        url: metadata.userinfo_endpoint,
        // A provider may keep any of the profile out of the ID token. The library checks that both name one subject.
        async request({ client, tokens }) {
          const tokenSet = tokens as Exclude<Parameters<typeof client.userinfo>[0], string>;
          const claims = tokenSet.claims();
          const isWhole = claims.name && claims.picture && (!asksForEmail || speaksOfEmail(claims));
          if (isWhole || !metadata.userinfo_endpoint) return withProfile(claims, {});
          return withProfile(
            claims,
            await optionalProfile(attempt, within(TIMEOUT_MS, 'The provider', client.userinfo(tokenSet))),
          );
        },
      },
      profile: (profile: Fields) => ({ id: textField(profile, 'sub') }),
    },
    asksForEmail,
    identityOf: (profile) => ({
      keys: [{ issuer: issuerFor(metadata, profile.tid) ?? metadata.issuer, subject: textField(profile, 'sub') }],
      name: profile.name,
      picture: profile.picture,
      email: profile.email,
      authTime: onOurClock(profile.auth_time, clockAheadMs),
    }),
  };
}
