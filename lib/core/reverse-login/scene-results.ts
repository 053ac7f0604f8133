// A scene's app reads what was scanned, and tells the screen how it went on the phone. The callback carries a reference
// for both, in `scanpass_ref`.

import { z } from 'zod';
import { requireEntry } from '@/lib/core/access/entry';
import { findCode } from '@/lib/core/qr-codes/records';
import { identitiesOf } from '@/lib/core/revocation/credential-kinds';
import { findActiveSession, type Session } from '@/lib/core/session/sessions';
import { UNPRINTABLE } from '@/lib/platform/base/names';
import { hashToken, randomToken, tokenMatches } from '@/lib/platform/base/tokens';
import type { Database } from '@/lib/platform/db/tables';
import type { Call } from '@/lib/platform/http/context';
import { rateLimitKeyOf } from '@/lib/platform/http/ip-address';
import { type HttpResponse, json, noContent } from '@/lib/platform/http/respond';
import type { Guard } from '@/lib/platform/http/route';
import { authenticateClient, findApp } from '@/lib/platform/settings/apps';
import type { App } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';
import type { ScannedScene } from '@/lib/shared/api-types';
import { Problem } from '@/lib/shared/problem';
import type { Phone, ReverseLogin } from './protocol';
import { advanceReverseLogin, refOfKey } from './reverse-logins';

const MAX_MESSAGE_LENGTH = 200;

export const resultBody = z.object({
  ref: z.string().max(256, 'is too long'),
  outcome: z.enum(['done', 'failed'], 'must be done or failed'),
  message: z
    .string()
    .overwrite((text) => text.replace(UNPRINTABLE, ' ').trim())
    .refine((text) => [...text].length <= MAX_MESSAGE_LENGTH, `must have at most ${MAX_MESSAGE_LENGTH} characters`)
    .nullish(),
});

/** The key finds the code, but follows from the QR code. So the reference also has a random part, which the screen never sees. */
export function newReference(
  settings: Settings,
  key: string,
  clientId: string,
): [ref: string, ReverseLogin['reporter']] {
  const ref = `${key}.${randomToken()}`;
  return [ref, { clientId, registration: findApp(settings, clientId)?.registration, refHash: hashToken(ref) }];
}

/** For the database, which gets no secret. The reference ends with the code's record anyway. */
export const withoutReference = (callback: string): string => callback.replace(/(?<=[?&]scanpass_ref=)[^&#]+/, 'ended');

/** An app with a secret, by HTTP Basic. */
export const CONFIDENTIAL_APP: Guard<App> = {
  schemes: { appSecret: { type: 'http', scheme: 'basic', description: "An app's client_id and client_secret" } },
  async admit({ headers, services, address }) {
    const client = authenticateClient(services.settings, { authorization: headers.get('authorization') });
    const found = await services.limits.guess([['appSecretsByAddress', rateLimitKeyOf(address)]], () =>
      Promise.resolve(client?.secret ? client.app : undefined),
    );
    if (found) return found;
    throw new Problem('unauthenticated', "Send the app's client_id and client_secret by HTTP Basic.");
  },
};

const expired = (detail: string): Problem => new Problem('expired', detail, { field: 'ref' });

async function requireReferenced({ caller: app, services }: Call<App, unknown>, ref: string): Promise<ReverseLogin> {
  const reverseLogin = await findCode<ReverseLogin>(services.ephemeral, refOfKey(ref.split('.')[0] ?? ''));
  if (!reverseLogin?.reporter || !tokenMatches(ref, reverseLogin.reporter.refHash)) {
    throw expired('No screen waits under that ref. It has expired, or never existed.');
  }
  const { clientId, registration } = reverseLogin.reporter;
  if (clientId !== app.client_id || registration !== app.registration) {
    throw new Problem('forbidden', 'The "result_from" of that scene names another app.');
  }
  return reverseLogin;
}

function findPhoneSession(db: Database, codeId: string, phone: Phone): Promise<Session | undefined> {
  return phone.keepsSession
    ? findActiveSession(db, 'id', phone.ownSessionId ?? '')
    : findActiveSession(db, 'code_id', codeId);
}

/** The app takes the phone for this user, so the phone's session must pass the app's rules, as on any other way in. */
export async function readScene(call: Call<App>): Promise<HttpResponse> {
  const { caller: app, services } = call;
  const reverseLogin = await requireReferenced(call, call.params.ref ?? '');
  if (reverseLogin.state !== 'redeemed') throw expired('No phone has been let in under that ref.');
  const { key, phone, scene = '', params = {}, result } = reverseLogin;
  const session = await findPhoneSession(services.db, key, phone);
  if (!session) throw expired('The phone has been signed out.');

  // The audit log should name the device that is refused, not the app's server.
  await requireEntry({ ...call, address: phone.address }, app, session);

  const identities = await identitiesOf(services.db, session.user_id);
  return json({
    scene,
    params: Object.fromEntries(Object.entries(params).map(([name, value]) => [name, String(value)])),
    user: { id: session.user_id, identities: identities.map(({ issuer, subject }) => ({ issuer, subject })) },
    result,
  } satisfies ScannedScene);
}

export async function reportResult(call: Call<App, z.output<typeof resultBody>>): Promise<HttpResponse> {
  const { ref, outcome, message } = call.body;
  const { key } = await requireReferenced(call, ref);
  await advanceReverseLogin(call.services, refOfKey(key), {
    type: 'result',
    result: { outcome, message: message || undefined },
  });
  return noContent();
}
