import { z } from 'zod';
import { appStatusOf } from '@/lib/core/access/app-status';
import type { Actor } from '@/lib/core/audit/audit';
import { forgetApp } from '@/lib/core/session/back-channel-logouts';
import { hashToken, randomToken } from '@/lib/platform/base/tokens';
import { PICTURE_BODY } from '@/lib/platform/brand/routes';
import { isDeclared } from '@/lib/platform/console-settings/merge';
import type { Fields } from '@/lib/platform/console-settings/sealed-fields';
import { registerAnew } from '@/lib/platform/console-settings/stored-settings';
import { validate } from '@/lib/platform/http/body';
import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, json } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { findApp } from '@/lib/platform/settings/apps';
import { type App, appFields, appSchema, MAX_CLIENT_ID_LENGTH } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';
import { appResponse, type AppStatus, appStatus, type AppView } from '@/lib/shared/admin-api-types';
import { fieldError } from '@/lib/shared/faults';
import { invalidFields, Problem } from '@/lib/shared/problem';
import { recipesOf } from './app-recipes';
import { entryOf } from './audit';
import { type Change, deleteEntry, entryAnswer, freshSettings, saveEntry, sourceOf } from './console-settings';
import { ADMIN } from './guard';

const appBody = appFields.extend({
  client_id: appFields.shape.client_id.optional(),
  client_secret: appFields.shape.client_secret.nullable().describe('Left out, the secret stays. With null, it goes'),
  new_secret: z.boolean().optional().describe('Makes a secret, and gives it in this one answer'),
});

const newId = z.object({
  client_id: z.string().max(MAX_CLIENT_ID_LENGTH, `may have ${MAX_CLIENT_ID_LENGTH} characters at most`),
});

function appView(app: App, settings: Settings): AppView {
  const withheld = { client_secret: undefined, secretIsHashed: undefined, registration: undefined };
  return {
    ...app,
    ...withheld,
    ...sourceOf(settings, 'apps', app.client_id),
    has_secret: app.client_secret !== undefined,
    recipes: recipesOf(app, settings),
  };
}

async function listApps(call: Call): Promise<HttpResponse> {
  const settings = await freshSettings(call);
  return json({ apps: settings.config.apps.map((app) => appView(app, settings)) });
}

function appAnswer(settings: Settings, clientId = '', client_secret?: string): HttpResponse {
  const app = findApp(settings, clientId);
  return entryAnswer(settings, 'apps', clientId, app && { ...appView(app, settings), client_secret });
}

async function showAppStatus(call: Call): Promise<HttpResponse> {
  const app = findApp(await freshSettings(call), call.params.client_id);
  if (!app) throw new Problem('not_found', 'There is no such app.');
  const { state, cause, lastLoginAt, refusals } = await appStatusOf(call.services, app);
  return json({
    state,
    cause: cause && entryOf(call, cause),
    last_login_at: lastLoginAt === undefined ? undefined : new Date(lastLoginAt).toISOString(),
    refusals: refusals.map((row) => entryOf(call, row)),
  } satisfies AppStatus);
}

function requireOwnGates(others: Pick<App, 'client_id' | 'gate'>[], { client_id, gate }: App): void {
  const rival = others.find(
    (other) => other.client_id !== client_id && other.gate.some((origin) => gate.includes(origin)),
  );
  if (rival) throw invalidFields(fieldError('gate', 'gate_taken', { app: rival.client_id }));
}

/** One that began with a dash would be read as an option in a recipe's command. */
const newSecret = (): string => randomToken(32).replace(/^-/, 'A');

async function saveApp(call: Call<Actor, z.output<typeof appBody>>): Promise<HttpResponse> {
  const { settings } = call.services;
  const { client_id = '' } = call.params;
  const { new_secret, client_secret: given, ...fields } = call.body;
  if ((fields.client_id ?? client_id) !== client_id) {
    throw invalidFields(fieldError('client_id', 'not_in_path'));
  }
  const made = new_secret ? newSecret() : undefined;
  const secret = made ?? given;
  const valueIn = async ({ transaction, before, others: stored }: Change): Promise<Fields> => {
    if (!before) {
      validate(newId, { client_id });
      // An app of the file may have had this id.
      await registerAnew(transaction, client_id);
      await forgetApp(transaction, client_id);
    }
    const kept = secret === null ? undefined : before?.client_secret;
    const value = { ...fields, client_id, client_secret: secret ? hashToken(secret) : kept };
    const inUse = stored.filter(({ name }) => !isDeclared(settings, 'apps', name));
    const others = inUse.flatMap((other) => appSchema.safeParse(other.fields).data ?? []);
    requireOwnGates([...settings.declared.apps, ...others], validate(appSchema, value));
    return value;
  };
  await saveEntry(call, 'apps', client_id, valueIn, {
    name: fields.name,
    allow: fields.allow,
    secret_changed: Boolean(secret),
  });
  return appAnswer(settings, client_id, made);
}

export const APPS_ROUTES = {
  listApps: route({
    call: 'GET /api/admin/apps',
    summary: 'List the apps, with their recipes',
    action: 'administer',
    guard: ADMIN,
    handle: listApps,
    responses: { 200: z.object({ apps: z.array(appResponse) }) },
  }),
  showApp: route({
    call: 'GET /api/admin/apps/{client_id}',
    summary: 'Read an app, with its ETag',
    action: 'administer',
    guard: ADMIN,
    handle: async (call) => appAnswer(await freshSettings(call), call.params.client_id),
    responses: { 200: appResponse },
  }),
  showAppStatus: route({
    call: 'GET /api/admin/apps/{client_id}/status',
    summary: "An app's state, its last login and its latest refusals",
    action: 'administer',
    guard: ADMIN,
    handle: showAppStatus,
    responses: { 200: appStatus },
  }),
  saveApp: route({
    call: 'PUT /api/admin/apps/{client_id}',
    summary: 'Add or replace an app',
    retryable: true,
    action: 'administer',
    guard: ADMIN,
    body: appBody,
    largeBody: PICTURE_BODY,
    handle: saveApp,
    responses: { 200: appResponse },
  }),
  deleteApp: route({
    call: 'DELETE /api/admin/apps/{client_id}',
    summary: 'Delete an app',
    action: 'administer',
    guard: ADMIN,
    handle: (call) => deleteEntry(call, 'apps', call.params.client_id ?? '', forgetApp),
    responses: { 204: null },
  }),
} satisfies RouteTable;
