import { z } from 'zod';
import { findGroups } from '@/lib/core/access/groups';
import { createInvitation, invitationTerms } from '@/lib/core/access/invitations';
import { voidLinks } from '@/lib/core/access/links';
import { emailAddress, findUserByEmail, setEmail } from '@/lib/core/accounts/emails';
import { setGroups } from '@/lib/core/apps/departures';
import { createRecovery } from '@/lib/core/recovery/links';
import { validate } from '@/lib/platform/http/body';
import { groupList } from '@/lib/platform/settings/group-names';
import { printLink } from './output';
import { requireUser } from './users';
import { withDatabase } from './with-database';

const changes = z.object({ email: emailAddress.nullish(), groups: groupList.optional() });

const listOf = (text?: string): string[] | undefined => text?.split(/[,，]/).flatMap((name) => name.trim() || []);
const numberOf = (text?: string): number | undefined => (text === undefined ? undefined : Number(text));

export async function setUser(name: string, options: { email?: string; groups?: string }): Promise<void> {
  const { email, groups } = validate(changes, {
    email: options.email === '' ? null : options.email,
    groups: listOf(options.groups),
  });
  if (email === undefined && groups === undefined) throw new Error('Say what to set: --email, --groups or both.');
  await withDatabase('existing', async (db, settings) => {
    const user = await requireUser(db, name);
    const holder = email ? await findUserByEmail(db, email) : undefined;
    if (holder && holder.id !== user.id) {
      throw new Error(
        `Another account, ${holder.username ?? holder.id}, already has ${email}. An address belongs to one account.`,
      );
    }
    await db.transaction().execute(async (transaction) => {
      if (email !== undefined) await setEmail(transaction, user.id, email, 'operator');
      if (groups) await setGroups({ db: transaction, settings }, user.id, groups);
    });
    const address = (email === undefined ? user.email : email) ?? 'none';
    const allGroups = (await findGroups(db, settings.config, user.id)).join(', ') || 'none';
    console.log(`Updated ${user.username ?? user.id}. Email: ${address}. Groups: ${allGroups}.`);
  });
}

export async function invite(options: { groups?: string; uses?: string; days?: string }): Promise<void> {
  const terms = validate(invitationTerms, {
    groups: listOf(options.groups),
    uses: numberOf(options.uses),
    days: numberOf(options.days),
  });
  await withDatabase('any', async (db, { PUBLIC_URL }) => {
    const note = `Uses: ${terms.uses}. Days: ${terms.days}. Groups: ${terms.groups.join(', ') || 'none'}.`;
    printLink(await createInvitation(db, PUBLIC_URL, terms), note);
  });
}

export function recoverUser(name: string): Promise<void> {
  return withDatabase('existing', async (db, { PUBLIC_URL }) => {
    const { id, username, disabled_at } = await requireUser(db, name);
    if (disabled_at !== null) throw new Error('That account is disabled. Run "scanpass user enable" first.');
    await voidLinks(db, id, 'recovery');
    const note = `Whoever opens it within an hour becomes ${username ?? id}, and every other device is signed out.`;
    printLink(PUBLIC_URL + (await createRecovery(db, id)), note);
  });
}
