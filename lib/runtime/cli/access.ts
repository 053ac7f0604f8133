import { BY_COMMAND } from '@/lib/core/audit/audit';
import { findGroups } from '@/lib/core/groups/groups';
import { invitationTerms } from '@/lib/core/links/invitations';
import { issueInvitation, issueRecovery, userChanges } from '@/lib/core/user-admin/operations';
import { validate } from '@/lib/platform/http/body';
import { splitList } from '@/lib/shared/lists';
import { printLink } from './output';
import { changeByCommand, requireUser } from './users';
import { withDatabase } from './with-database';

const listOf = (text?: string): string[] | undefined => (text === undefined ? undefined : splitList(text));
const numberOf = (text?: string): number | undefined => (text === undefined ? undefined : Number(text));

export async function setUser(name: string, options: { email?: string; groups?: string }): Promise<void> {
  const { email, groups } = validate(userChanges, {
    email: options.email === '' ? null : options.email,
    groups: listOf(options.groups),
  });
  if (email === undefined && groups === undefined) throw new Error('Say what to set: --email, --groups or both.');
  await withDatabase('existing', async (db, settings) => {
    const user = await requireUser(db, name);
    await changeByCommand({ db, settings }, user, { email, groups });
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
  await withDatabase('any', async (db, settings) => {
    const note = `Uses: ${terms.uses}. Days: ${terms.days}. Groups: ${terms.groups.join(', ') || 'none'}.`;
    printLink(await issueInvitation({ db, settings }, BY_COMMAND, terms), note);
  });
}

export function recoverUser(name: string): Promise<void> {
  return withDatabase('existing', async (db, settings) => {
    const user = await requireUser(db, name);
    const note = `Whoever opens it within an hour becomes ${user.username ?? user.id}, and every other device is signed out.`;
    printLink(await issueRecovery({ db, settings }, BY_COMMAND, user), note);
  });
}
