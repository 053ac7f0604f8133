import { z } from 'zod';
import { type Actor, audit } from '@/lib/core/audit/audit';
import { invitationTerms, openInvitations } from '@/lib/core/links/invitations';
import { issueInvitation } from '@/lib/core/user-admin/operations';
import { type Call, queryOf } from '@/lib/platform/http/context';
import { type HttpResponse, json, noContent } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { invitation } from '@/lib/shared/admin-api-types';
import { Problem } from '@/lib/shared/problem';
import { ADMIN } from './guard';

export const linkResponse = z.object({ url: z.string().describe('Given this once') });

async function withdrawInvitation({ services, params, caller }: Call<Actor>): Promise<HttpResponse> {
  await services.db.transaction().execute(async (transaction) => {
    const gone = await transaction
      .deleteFrom('links')
      .where((where) => where.and({ id: params.id ?? '', kind: 'invitation' }))
      .returning('terms')
      .executeTakeFirst();
    if (!gone) throw new Problem('not_found', 'There is no invitation with that id.');
    await audit(transaction, caller, 'invitation.withdrawn', undefined, JSON.parse(gone.terms) as object);
  });
  return noContent();
}

export const INVITATION_ROUTES = {
  listInvitations: route({
    call: 'GET /api/admin/invitations',
    summary: 'List the invitations that still work',
    action: 'administer',
    guard: ADMIN,
    query: { cursor: 'The next_cursor of the page before' },
    handle: async ({ services, request }) => json(await openInvitations(services.db, queryOf(request).get('cursor'))),
    responses: { 200: z.object({ invitations: z.array(invitation), next_cursor: z.string().optional() }) },
  }),
  createInvitation: route({
    call: 'POST /api/admin/invitations',
    summary: 'Make an invitation',
    action: 'administer',
    guard: ADMIN,
    body: invitationTerms,
    handle: async ({ services, caller, body }) => json({ url: await issueInvitation(services, caller, body) }, 201),
    responses: { 201: linkResponse },
  }),
  withdrawInvitation: route({
    call: 'DELETE /api/admin/invitations/{id}',
    summary: 'Revoke an invitation',
    action: 'administer',
    guard: ADMIN,
    handle: withdrawInvitation,
    responses: { 204: null },
  }),
} satisfies RouteTable;
