import { z } from 'zod';
import { latestRefusals, providerTargetIdOf } from '@/lib/core/access/refusals';
import type { Actor } from '@/lib/core/audit/audit';
import { lastDeletionOf } from '@/lib/core/audit/search';
import { hasAnAdmin, withdrawLinksOfFormerAdmins } from '@/lib/core/groups/admins';
import { providerOwningIssuer } from '@/lib/core/identity-sources/issuer-names';
import { countDependentAccounts } from '@/lib/core/user-admin/dependent-accounts';
import { discover } from '@/lib/integrations/identity-providers/discovery';
import { type ErrorHints, explain, NETWORK_HINTS } from '@/lib/platform/base/error-hints';
import type { Fields } from '@/lib/platform/console-settings/sealed-fields';
import type { Database } from '@/lib/platform/db/tables';
import { validate } from '@/lib/platform/http/body';
import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, json } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { type Provider, providerFields, providerSchema } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';
import { entrySource } from '@/lib/shared/admin-api-types';
import { auditEntry } from '@/lib/shared/audit-api-types';
import { fieldError } from '@/lib/shared/faults';
import { invalidFields, Problem } from '@/lib/shared/problem';
import { entryOf } from './audit';
import {
  type Change,
  deleteEntry,
  entryAnswer,
  freshSettings,
  idParam,
  requireEditable,
  saveEntry,
  sourceOf,
} from './console-settings';
import { ADMIN } from './guard';

const providerBody = providerFields.extend({
  client_secret: providerFields.shape.client_secret.optional().describe('Left out, the secret stays'),
});

type ProviderBody = z.output<typeof providerBody>;

const providerView = z.object({
  ...providerFields.omit({ client_secret: true }).shape,
  ...entrySource.shape,
  callback_url: z.string().optional().describe('To register with the provider. A mini-program has none'),
});
export type ProviderView = z.infer<typeof providerView> & Pick<Provider, 'id'>;

const providerDetail = providerView.extend({
  dependent_accounts: z.int().describe('How many accounts have no other way to sign in'),
  refusals: z.array(auditEntry).describe('The latest sign-ins through it that failed or were refused'),
});
export type ProviderDetail = z.infer<typeof providerDetail> & ProviderView;

function viewOf(settings: Settings, provider: Provider): ProviderView {
  const { id, type, name, client_id, issuer, in_app, sign_up, server, email, groups, groups_days } = provider;
  const callback_url = type === 'wechat-mini' ? undefined : `${settings.PUBLIC_URL}/api/auth/callback/${id}`;
  return {
    id,
    type,
    name,
    client_id,
    issuer,
    in_app,
    sign_up,
    server,
    email,
    groups,
    groups_days,
    callback_url,
    ...sourceOf(settings, 'providers', id),
  };
}

async function listProviders(call: Call): Promise<HttpResponse> {
  const settings = await freshSettings(call);
  return json({ providers: settings.config.providers.map((provider) => viewOf(settings, provider)) });
}

async function showProvider(call: Call): Promise<HttpResponse> {
  const { id = '' } = call.params;
  // A copy, so that the ETag stays that of this provider while its accounts are counted.
  const settings = { ...(await freshSettings(call)) };
  const provider = settings.config.providers.find((one) => one.id === id);
  const { db } = call.services;
  const refusals = await latestRefusals(db, providerTargetIdOf(id), await lastDeletionOf(db, 'provider', id));
  const detail: ProviderDetail | undefined = provider && {
    ...viewOf(settings, provider),
    dependent_accounts: await countDependentAccounts(call.services, provider),
    refusals: refusals.map((row) => entryOf(call, row)),
  };
  return entryAnswer(settings, 'providers', id, detail);
}

const ADVICE: ErrorHints = [...NETWORK_HINTS, [/answered 404/, 'Copy the issuer from the provider, with its path.']];

async function checkDiscovery({ config }: Settings, { type, issuer, id }: ProviderBody): Promise<void> {
  if (type !== 'oidc' || issuer === undefined) return;
  if (issuer.includes('/.well-known/')) {
    throw invalidFields(fieldError('issuer', 'not_bare_issuer'));
  }
  const metadata = await discover(issuer).catch((error: unknown) => {
    throw invalidFields(
      fieldError('issuer', 'discovery_failed', { reason: explain(error, ADVICE).replace(/\.$/, '') }),
    );
  });
  const owner = providerOwningIssuer(
    metadata.issuer,
    config.providers.filter((other) => other.id !== id),
  );
  if (owner) throw invalidFields(fieldError('issuer', 'issuer_taken', { provider: owner.id }));
}

/** A stored secret goes only to the server that it was entered for. Otherwise an admin could read it at one of their own. */
function keptSecret(given: ProviderBody, before: Fields | undefined): unknown {
  if (!before || (['type', 'issuer', 'server'] as const).every((name) => given[name] === before[name])) {
    return before?.client_secret;
  }
  throw invalidFields(fieldError('client_secret', 'secret_needed_again'));
}

/** A provider may be what makes the admins. A command or the token can always make another. */
async function applyToAdmins(
  { caller, services }: Call<Actor>,
  transaction: Database,
  id: string,
  after?: Provider,
): Promise<void> {
  const others = services.settings.config.providers.filter((other) => other.id !== id);
  const config = { ...services.settings.config, providers: after ? [...others, after] : others };
  if (caller.id !== undefined && !(await hasAnAdmin(transaction, config))) {
    throw new Problem('last_admin', 'That would leave no admin. Make someone else one first.');
  }
  await withdrawLinksOfFormerAdmins(transaction, config);
}

async function saveProvider(call: Call<Actor, ProviderBody>): Promise<HttpResponse> {
  const { id = '' } = call.params;
  requireEditable(call, 'providers', id);
  validate(idParam, { id });
  if ((call.body.id ?? id) !== id) throw invalidFields(fieldError('id', 'not_in_path'));
  const given = { ...call.body, id };
  await checkDiscovery(await freshSettings(call), given);
  const valueIn = async ({ transaction, before }: Change): Promise<Fields> => {
    const provider = validate(providerSchema, {
      ...given,
      client_secret: given.client_secret ?? keptSecret(given, before),
    });
    await applyToAdmins(call, transaction, id, provider);
    return provider;
  };
  const { type, issuer, server, groups, sign_up, client_secret } = given;
  await saveEntry(call, 'providers', id, valueIn, {
    type,
    issuer,
    server,
    groups,
    sign_up,
    secret_changed: client_secret !== undefined,
  });
  return showProvider(call);
}

async function deleteProvider(call: Call<Actor>): Promise<HttpResponse> {
  await freshSettings(call);
  return deleteEntry(call, 'providers', call.params.id ?? '', (transaction, id) =>
    applyToAdmins(call, transaction, id),
  );
}

export const PROVIDERS_ROUTES = {
  listAllProviders: route({
    call: 'GET /api/admin/providers',
    summary: 'List the identity providers',
    action: 'administer',
    guard: ADMIN,
    handle: listProviders,
    responses: { 200: z.object({ providers: z.array(providerView) }) },
  }),
  showProvider: route({
    call: 'GET /api/admin/providers/{id}',
    summary: 'Read a provider, and count the accounts that have no other way to sign in',
    action: 'administer',
    guard: ADMIN,
    handle: showProvider,
    responses: { 200: providerDetail },
  }),
  saveProvider: route({
    call: 'PUT /api/admin/providers/{id}',
    summary: 'Add or replace a provider',
    retryable: true,
    action: 'administer',
    guard: ADMIN,
    body: providerBody,
    handle: saveProvider,
    responses: { 200: providerDetail },
  }),
  deleteProvider: route({
    call: 'DELETE /api/admin/providers/{id}',
    summary: 'Delete a provider',
    action: 'administer',
    guard: ADMIN,
    handle: deleteProvider,
    responses: { 204: null },
  }),
} satisfies RouteTable;
