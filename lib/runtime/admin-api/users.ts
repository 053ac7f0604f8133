import { z } from 'zod';
import { entryRefusal } from '@/lib/core/access/policy';
import { latestRefusals } from '@/lib/core/access/refusals';
import type { Actor } from '@/lib/core/audit/audit';
import { MEMBERSHIPS, parseMemberships } from '@/lib/core/groups/groups';
import { isSourceId } from '@/lib/core/identity-sources/identity-sources';
import { ownsIssuerName, providerName } from '@/lib/core/identity-sources/issuer-names';
import { requiresProximity } from '@/lib/core/networks/networks';
import { passkeysOf } from '@/lib/core/passkeys/passkeys';
import { itemsToReview, KEEP_BODY, keepList, withPlaces } from '@/lib/core/revocation/review';
import { devicesOf } from '@/lib/core/session/devices';
import { lockUser } from '@/lib/core/session/locks';
import {
  changeUser,
  issueRecovery,
  removeUser,
  secureUser,
  signOutUser,
  userChanges,
} from '@/lib/core/user-admin/operations';
import { searchUsers, userView } from '@/lib/core/user-admin/search';
import { fault } from '@/lib/platform/base/schema-faults';
import { hashToken } from '@/lib/platform/base/tokens';
import { distinctValues } from '@/lib/platform/db/distinct';
import type { UserRow } from '@/lib/platform/db/tables';
import type { Call } from '@/lib/platform/http/context';
import { requireCurrent, withEtag } from '@/lib/platform/http/etags';
import { type HttpResponse, json, noContent } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { type Stores, withTransaction } from '@/lib/platform/services/transaction';
import { person, personDetail, type UserDetail } from '@/lib/shared/admin-api-types';
import { access } from '@/lib/shared/api-types';
import { Problem } from '@/lib/shared/problem';
import { ADMIN_GROUP, EDITOR_GROUP } from '@/lib/shared/roles';
import { entryOf } from './audit';
import { freshSettings } from './console-settings';
import { ADMIN } from './guard';
import { INVITATION_ROUTES, linkResponse } from './invitations';
import { readQuery } from './query';

async function identitiesOf({ services: { db, settings } }: Call, userId: string): Promise<UserDetail['identities']> {
  const rows = await db.selectFrom('identities').select(['issuer', 'subject']).where('user_id', '=', userId).execute();
  return rows.map((row) => {
    const provider = settings.config.providers.find((one) => ownsIssuerName(one, row.issuer));
    return { ...row, provider: provider && providerName(provider) };
  });
}

const search = z.object({
  query: z
    .string()
    .max(256)
    .regex(/^\P{Cc}*$/u, fault('not_one_line'))
    .default(''),
  cursor: z.string().optional(),
});

type Person = UserRow & { memberships: string | null };

async function personOf({ params, services }: Call, db = services.db): Promise<Person> {
  const user = await db
    .selectFrom('users')
    .selectAll()
    .select(MEMBERSHIPS)
    .where('id', '=', params.id ?? '')
    .executeTakeFirst();
  if (!user) throw new Problem('not_found', 'No account has that id.');
  return user;
}

const ownGroupsOf = ({ memberships }: Person): string[] =>
  parseMemberships(memberships)
    .map(({ name }) => name)
    .filter((name) => !isSourceId(name))
    .sort();

/** Of what PATCH can change, so that a user's own sign-ins do not make an operator's form stale. */
const versionOf = (user: Person): string =>
  hashToken(JSON.stringify([user.email, ownGroupsOf(user), user.disabled_at !== null]));

function changeIfCurrent(call: Call, change: (stores: Stores, user: Person) => Promise<unknown>): Promise<unknown> {
  return withTransaction(call.services, async (stores) => {
    await lockUser(stores.db, call.params.id ?? '');
    const user = await personOf(call, stores.db);
    requireCurrent(call.headers, versionOf(user));
    return change(stores, user);
  });
}

async function listGroups(call: Call): Promise<HttpResponse> {
  const { providers, issuers } = (await freshSettings(call)).config;
  const held = (await distinctValues(call.services.db, 'memberships', 'name')).filter((name) => !isSourceId(name));
  const given = [...providers, ...issuers].flatMap(({ groups }) => groups);
  return json({ groups: [...new Set([...held, ...given, ADMIN_GROUP, EDITOR_GROUP])].sort() });
}

async function listUsers(call: Call<Actor>): Promise<HttpResponse> {
  const { query, cursor } = readQuery(call, search);
  return json(await searchUsers(call.services, query, cursor));
}

async function showUser(call: Call<Actor>): Promise<HttpResponse> {
  const { db, places, settings } = call.services;
  const [{ config }, user] = [await freshSettings(call), await personOf(call)];
  const view = userView(config, user);
  const answer = json({
    ...view,
    own_groups: ownGroupsOf(user),
    has_password: user.password_hash !== null,
    passkeys: (await passkeysOf(db, user.id)).length,
    identities: await identitiesOf(call, user.id),
    sessions: await devicesOf(call, user.id),
    apps: config.apps.map((app) => ({
      client_id: app.client_id,
      name: app.name,
      allowed: !view.disabled && !entryRefusal(settings, app, view.groups),
      allow: app.allow,
      has_network_rules: app.networks !== undefined || requiresProximity(settings, app),
    })),
    refusals: (await latestRefusals(db, user.id)).map((row) => entryOf(call, row)),
    place_credits: places.credits,
  } satisfies UserDetail);
  return withEtag(answer, versionOf(user));
}

async function updateUser(call: Call<Actor, z.output<typeof userChanges>>): Promise<HttpResponse> {
  await changeIfCurrent(call, (stores, user) => changeUser(stores, call.caller, user, call.body));
  const user = await personOf(call);
  return withEtag(json(userView(call.services.settings.config, user)), versionOf(user));
}

async function deleteUser(call: Call<Actor>): Promise<HttpResponse> {
  await changeIfCurrent(call, (stores, user) => removeUser(stores, call.caller, user));
  return noContent();
}

async function endSessions(call: Call<Actor>): Promise<HttpResponse> {
  const { session_id } = call.params;
  const ended = await signOutUser(call.services, call.caller, await personOf(call), session_id);
  if (ended === 0 && session_id !== undefined) {
    throw new Problem('not_found', 'That account has no active session with that id.');
  }
  return noContent();
}

async function recoverUser(call: Call<Actor>): Promise<HttpResponse> {
  return json({ url: await issueRecovery(call.services, call.caller, await personOf(call)) }, 201);
}

async function listUsersAccess(call: Call<Actor>): Promise<HttpResponse> {
  return json({ items: withPlaces(call, await itemsToReview(call.services, (await personOf(call)).id, 'secure')) });
}

async function secureUsersAccount(call: Call<Actor, { keep: string[] }>): Promise<HttpResponse> {
  const { recoveryUrl } = await secureUser(call.services, call.caller, await personOf(call), call.body.keep);
  return json({ recovery_url: recoveryUrl });
}

export const USER_ROUTES = {
  listUsers: route({
    call: 'GET /api/admin/users',
    summary: 'Search the accounts',
    action: 'administer',
    guard: ADMIN,
    query: {
      query: 'The start of a username, email or name; an id; or group:NAME',
      cursor: 'The next_cursor of the page before',
    },
    handle: listUsers,
    responses: { 200: z.object({ users: z.array(person), next_cursor: z.string().optional() }) },
  }),
  listGroups: route({
    call: 'GET /api/admin/groups',
    summary: 'The groups that have a member or that a provider gives, and those of the console',
    action: 'administer',
    guard: ADMIN,
    handle: listGroups,
    responses: { 200: z.object({ groups: z.array(z.string()) }) },
  }),
  showUser: route({
    call: 'GET /api/admin/users/{id}',
    summary: 'Read an account, with its devices',
    action: 'administer',
    guard: ADMIN,
    handle: showUser,
    responses: { 200: personDetail },
  }),
  updateUser: route({
    call: 'PATCH /api/admin/users/{id}',
    summary: "Set an account's groups or email, or disable it",
    action: 'administer',
    guard: ADMIN,
    body: userChanges,
    handle: updateUser,
    responses: { 200: person },
  }),
  deleteUser: route({
    call: 'DELETE /api/admin/users/{id}',
    summary: 'Delete an account',
    action: 'administer',
    guard: ADMIN,
    handle: deleteUser,
    responses: { 204: null },
  }),
  signOutUser: route({
    call: 'DELETE /api/admin/users/{id}/sessions',
    summary: 'End all sessions of an account',
    action: 'administer',
    guard: ADMIN,
    handle: endSessions,
    responses: { 204: null },
  }),
  signOutUsersDevice: route({
    call: 'DELETE /api/admin/users/{id}/sessions/{session_id}',
    summary: 'End one session of an account',
    action: 'administer',
    guard: ADMIN,
    handle: endSessions,
    responses: { 204: null },
  }),
  recoverUser: route({
    call: 'POST /api/admin/users/{id}/recovery',
    summary: 'Create a recovery link',
    action: 'administer',
    guard: ADMIN,
    handle: recoverUser,
    responses: { 201: linkResponse },
  }),
  listUsersAccess: route({
    call: 'GET /api/admin/users/{id}/access',
    summary: 'List all that lets someone in to an account',
    action: 'administer',
    guard: ADMIN,
    handle: listUsersAccess,
    responses: { 200: access },
  }),
  secureUser: route({
    call: 'POST /api/admin/users/{id}/secure',
    summary: 'Revoke all of that which is not kept',
    action: 'administer',
    guard: ADMIN,
    largeBody: KEEP_BODY,
    body: z.object({ keep: keepList }),
    handle: secureUsersAccount,
    responses: { 200: z.object({ recovery_url: z.string().optional().describe('If no sign-in method is left') }) },
  }),
  ...INVITATION_ROUTES,
} satisfies RouteTable;
