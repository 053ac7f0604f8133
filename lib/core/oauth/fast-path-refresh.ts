import { releasedClaims } from '@/lib/core/oauth/tokens/claims';
import { recordFailedExchange } from '@/lib/core/oauth/tokens/failed-exchanges';
import { consumeRecord, createRecord, useOf } from '@/lib/core/oauth/tokens/records';
import { findToken, type Token } from '@/lib/core/oauth/tokens/tokens';
import { recordLastUse } from '@/lib/core/session/last-use';
import { signJwt } from '@/lib/core/signing-keys/jwt';
import { randomToken } from '@/lib/platform/base/tokens';
import type { Call } from '@/lib/platform/http/context';
import type { HttpResponse } from '@/lib/platform/http/respond';
import type { Services } from '@/lib/platform/services/services';
import { type FastPathForm, fastPathResponse, hasOnly } from './fast-path-request';
import { lifetimes } from './lifetimes';

function idTokenFor(services: Services, { payload, account }: Token, scopes: string[]): Promise<string> {
  const { settings } = services;
  const { amr, authTime: auth_time, nonce, sid, clientId: aud } = payload;
  const iat = Math.floor(Date.now() / 1000);
  const login = {
    amr,
    auth_time,
    nonce,
    sid,
    aud,
    iss: settings.PUBLIC_URL,
    iat,
    exp: iat + lifetimes(settings).IdToken,
  };
  return signJwt(services, Object.assign(releasedClaims(account, scopes, settings), login));
}

/** The refresh of an unspent token for all of its scopes. It is spent and replaced in one transaction. */
export async function fastPathRefresh(call: Call, asked: FastPathForm): Promise<HttpResponse | undefined> {
  const { services } = call;
  const { db, settings } = services;
  const spent = asked.form.get('refresh_token') ?? '';
  const found = hasOnly(asked, 'grant_type', 'refresh_token')
    ? await findToken(services, 'RefreshToken', spent)
    : undefined;
  const scopes = found?.payload.scope?.split(' ');
  if (found?.payload.clientId !== asked.app.client_id || !scopes?.includes('openid')) return undefined;

  const { accountId, clientId, grantId, sessionUid, sid, scope, gty = '', rotations = 0 } = found.payload;
  const history = { gty: gty.endsWith('refresh_token') ? gty : `${gty} refresh_token` };
  const access = { accountId, clientId, grantId, sessionUid, sid, scope, ...history };
  const refresh = Object.assign({}, found.payload, history, { rotations: rotations + 1 });
  const { AccessToken: expires_in, RefreshToken: refreshSeconds } = lifetimes(settings);
  const [access_token, refresh_token] = [randomToken(32), randomToken(32)];
  const id_token = await idTokenFor(services, found, scopes);
  // Before the token is spent, so that nothing can fail afterwards.
  await recordLastUse(services, found.session);
  const now = Date.now();
  const replaced = await db
    .transaction()
    .execute(async (transaction) => {
      if (!(await consumeRecord(transaction, 'RefreshToken', spent, now))) return false;
      await createRecord(transaction, 'RefreshToken', refresh_token, refresh, refreshSeconds);
      await createRecord(transaction, 'AccessToken', access_token, access, expires_in);
      return true;
    })
    .catch(async (error: unknown) => {
      await recordFailedExchange(services, useOf('RefreshToken', spent, now));
      throw error;
    });
  if (!replaced) return undefined;

  const next_refresh_time = settings.REFRESH_SECONDS;
  const tokens = { access_token, expires_in, id_token, refresh_token, scope, token_type: 'Bearer', next_refresh_time };
  return fastPathResponse(call, JSON.stringify(tokens));
}
