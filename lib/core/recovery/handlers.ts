import { z } from 'zod';
import { deadLink, spendLink } from '@/lib/core/access/links';
import { hashPassword } from '@/lib/core/accounts/passwords';
import { linkToken, newPassword, typedName, username } from '@/lib/core/accounts/schemas';
import { enterByPassword } from '@/lib/core/accounts/sign-in-handlers';
import { giveUsername } from '@/lib/core/accounts/users';
import { requireMail } from '@/lib/core/mail/handlers';
import { recordActivity } from '@/lib/core/session/activity';
import { endEverySession } from '@/lib/core/session/remedy';
import { subscriberOf } from '@/lib/platform/http/address';
import type { Call } from '@/lib/platform/http/call';
import { deviceOf } from '@/lib/platform/http/device';
import { localeOf } from '@/lib/platform/http/locale';
import { type Answer, json } from '@/lib/platform/http/respond';
import { findRecovering, RECOVERY } from './links';

export const askBody = z.object({ name: typedName });
export const recoveryBody = z.object({ token: linkToken, password: newPassword, username: username.optional() });

export async function askForRecovery(call: Call<void, z.output<typeof askBody>>): Promise<Answer> {
  requireMail(call);
  const { db, limits } = call.services;
  const { name } = call.body;
  await limits.charge('mailsByAddress', subscriberOf(call.address));
  await limits.charge('recoveriesByName', name);
  await RECOVERY.post(db, { name, locale: localeOf(call.headers) });
  return json({}, 202);
}

export async function recover(call: Call<void, z.output<typeof recoveryBody>>): Promise<Answer> {
  const { db } = call.services;
  const { token, password, username } = call.body;
  const user = await findRecovering(db, token);
  if (!user) throw deadLink();
  const password_hash = await hashPassword(password);
  await db.transaction().execute(async (transaction) => {
    await spendLink(transaction, 'recovery', token);
    if (user.username === null) await giveUsername(transaction, user.id, username);
    await endEverySession(transaction, user.id, { password_hash });
    await recordActivity(transaction, user.id, 'recovered', { device: deviceOf(call.headers), address: call.address });
  });
  return json(await enterByPassword(call, { id: user.id, password_hash }));
}
