import { type Context, Hono } from 'hono';
import { createRemoteJWKSet, jwtVerify } from 'jose';
import * as oidc from 'openid-client';
import { closeLogin, closeLoginsOf, currentLogin, type Login, loginFrom, openLogin } from './logins';

function answerWith(context: Context, login?: Login): Response {
  if (!login) return context.json({}, 401);
  const next_refresh_time = Math.max(0, Math.ceil((login.renewAt - Date.now()) / 1000));
  return context.json({ name: login.name, next_refresh_time, access_token: login.tokens.access_token });
}

const isRefusal = (error: unknown): boolean =>
  error instanceof oidc.ResponseBodyError && error.error === 'invalid_grant';

/** The one route that the widget talks to. */
function sessionRoutes(scanpass: oidc.Configuration, secure: boolean): Hono {
  const renew = async (login: Login): Promise<void> => {
    try {
      Object.assign(login, loginFrom(await oidc.refreshTokenGrant(scanpass, login.tokens.refresh_token ?? '')));
    } catch (error) {
      // Only a refusal ends the login. If Scanpass is merely away, the widget asks again.
      if (!isRefusal(error)) throw error;
      closeLoginsOf(login.sid);
    } finally {
      login.renewing = undefined;
    }
  };

  return new Hono()
    .get('/', (context) => answerWith(context, currentLogin(context)))
    .post('/', async (context) => {
      const { code, redirect_uri } = await context.req.json<{ code: string; redirect_uri: string }>();
      const tokens = await oidc
        .genericGrantRequest(scanpass, 'authorization_code', { code, redirect_uri })
        .catch((error: unknown) => {
          if (!isRefusal(error)) throw error;
        });
      return answerWith(context, tokens ? openLogin(context, tokens, secure) : undefined);
    })
    .put('/', async (context) => {
      const login = currentLogin(context);
      if (login) await (login.renewing ??= renew(login));
      return answerWith(context, currentLogin(context));
    })
    .delete('/', async (context) => {
      const id_token_hint = currentLogin(context)?.tokens.id_token;
      if (id_token_hint) {
        const body = new URLSearchParams({ id_token_hint });
        const { status } = await fetch(scanpass.serverMetadata().end_session_endpoint ?? '', {
          method: 'POST',
          body,
          redirect: 'manual',
        });
        if (status !== 303) throw new Error(`Scanpass answered the logout with ${status}.`);
      }
      closeLogin(context);
      return context.body(null, 204);
    });
}

export function authRoutes(scanpass: oidc.Configuration, shopUrl: string): Hono {
  const secure = shopUrl.startsWith('https:');
  const { issuer, jwks_uri = '' } = scanpass.serverMetadata();
  const keys = createRemoteJWKSet(new URL(jwks_uri));

  return new Hono().route('/session', sessionRoutes(scanpass, secure)).post('/logout-notice', async (context) => {
    const token = new URLSearchParams(await context.req.text()).get('logout_token') ?? '';
    const notice = await jwtVerify(token, keys, { issuer, audience: 'shop', typ: 'logout+jwt' }).catch(() => undefined);
    if (notice) closeLoginsOf(notice.payload.sid);
    return context.body(null, notice ? 204 : 400);
  });
}
