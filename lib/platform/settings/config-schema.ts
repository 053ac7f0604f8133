import { z } from 'zod';
import { fault } from '@/lib/platform/base/schema-faults';
import { PROVIDER_TYPES } from '@/lib/shared/provider-types';
import { brandSchema } from './brand-schema';
import { allowList, groupList } from './group-names';
import { scannerAppSchema } from './scanner-app-schema';
import { sceneName, sceneSchema } from './scene-schema';
import { words } from './texts';
import { callbackUrl, logoutUri, origin, redirectUri, webUrl } from './urls';
import { type Webhook, webhookSchema } from './webhook-schema';

/** It is part of index keys, which PostgreSQL limits. Only a new app of the console is held to it, so that older ones open. */
export const MAX_CLIENT_ID_LENGTH = 1000;

export const entryId = z.string().regex(/^[\w.-]+$/, fault('not_id', { marks: '. _ -' }));
// An id of digits, such as QQ's, is a number to YAML.
const upstreamId = z.union([words, z.int().transform(String)], fault('not_text'));

const addressRange = z
  .string()
  .trim()
  .pipe(z.union([z.cidrv4(), z.cidrv6(), z.ipv4(), z.ipv6()], fault('not_ip_range')));

function listOf<Item extends z.ZodType>(
  item: Item,
  key: keyof z.output<Item> & string,
): z.ZodDefault<z.ZodArray<Item>> {
  const distinct = z.array(item).superRefine((items, context) => {
    for (const [index, entry] of items.entries()) {
      if (items.findIndex((other) => other[key] === entry[key]) === index) continue;
      context.addIssue({ code: 'custom', path: [index, key], message: 'is the same as that of an earlier entry' });
    }
  });
  return distinct.default([]);
}

const SOME_DAYS = fault('out_of_range', { minimum: 1, maximum: 3650 });
const groupsDays = z.int(SOME_DAYS).min(1, SOME_DAYS).max(3650, SOME_DAYS).default(30);

export const appFields = z.strictObject({
  client_id: entryId,
  name: words.optional(),
  client_secret: words.regex(/^[ -~]*$/, fault('not_ascii')).optional(),
  redirect_uris: z.array(redirectUri).default([]),
  post_logout_redirect_uris: z.array(logoutUri).default([]),
  backchannel_logout_uri: webUrl.optional(),
  origins: z.array(origin).default([]),
  device_grant: z.boolean().default(false),
  reverse: z.boolean().default(false),
  max_devices: z.int().min(1).optional(),
  idle_days: z.int().min(1).max(3650).optional(),
  dpop: z.enum(['optional', 'required']).default('optional'),
  add_scopes: z.array(z.enum(['profile', 'email', 'groups'])).default([]),
  brand: brandSchema.optional(),
  allow: allowList.optional(),
  networks: z.array(addressRange, fault('no_ip_ranges')).min(1, fault('no_ip_ranges')).optional(),
  proximity: z.enum(['off', 'required']).optional(),
  gate: z.array(origin).default([]),
});

export const appSchema = appFields
  .refine(
    ({ redirect_uris, origins, gate, device_grant }) =>
      redirect_uris.length + origins.length + gate.length > 0 || device_grant,
    fault('no_way_to_sign_in'),
  )
  .refine(({ gate, allow }) => gate.length === 0 || allow, {
    path: ['gate'],
    error: fault('gate_needs_allow'),
  })
  .transform((given) => ({ ...given, name: given.name ?? given.client_id }));

export const providerFields = z.strictObject({
  type: z.enum(PROVIDER_TYPES),
  id: entryId.optional(),
  name: words.optional(),
  client_id: upstreamId,
  client_secret: words,
  issuer: webUrl.optional(),
  in_app: z.boolean().default(false),
  sign_up: z.boolean().optional(),
  server: origin.optional(),
  email: z.boolean().default(true),
  groups: groupList.default([]),
  groups_days: groupsDays,
});

export const providerSchema = providerFields
  .refine(({ type, issuer }) => type !== 'oidc' || issuer, {
    path: ['issuer'],
    error: fault('required_for_type', { type: 'oidc' }),
  })
  .refine(({ type, in_app }) => type === 'wechat' || !in_app, {
    path: ['in_app'],
    error: fault('only_for_type', { type: 'wechat' }),
  })
  .transform((given) => ({ ...given, id: given.id ?? (given.in_app ? 'wechat-in-app' : given.type) }));

const issuer = z
  .strictObject({
    issuer: words,
    jwks_uri: webUrl.optional(),
    secret: z.string().min(32).optional(),
    groups: groupList.default([]),
    groups_days: groupsDays,
  })
  .refine(
    ({ jwks_uri, secret }) => (jwks_uri === undefined) !== (secret === undefined),
    'needs jwks_uri or secret, not both',
  );

function checkGatesApart(apps: { gate: string[] }[], context: z.RefinementCtx): void {
  for (const [index, { gate }] of apps.entries()) {
    const shared = gate.find((guarded) => apps.slice(0, index).some((earlier) => earlier.gate.includes(guarded)));
    if (shared) {
      context.addIssue({ code: 'custom', path: [index, 'gate'], message: `has ${shared}, as an earlier app does` });
    }
  }
}

export const configSchema = z.strictObject({
  callbacks: z.array(callbackUrl).default([]),
  scenes: z.record(sceneName, sceneSchema).default({}),
  apps: listOf(appSchema, 'client_id').superRefine(checkGatesApart),
  providers: listOf(providerSchema, 'id'),
  issuers: listOf(issuer, 'issuer'),
  scanner_app: scannerAppSchema.optional(),
  brand: brandSchema.optional(),
  webhooks: listOf(webhookSchema, 'url'),
});

export type Config = Omit<z.output<typeof configSchema>, 'apps' | 'webhooks'> & { apps: App[]; webhooks: Webhook[] };
export type Scene = z.output<typeof sceneSchema>;
export type App = z.output<typeof appSchema> & {
  /** Set for one that the console made: `client_secret` then holds only the secret's hash. */
  secretIsHashed?: boolean;
  /** Changes when the console makes or deletes an app of this id. Tokens and gate cookies hold it, and end with it. */
  registration?: string;
};
export type Provider = z.output<typeof providerSchema>;
export type Issuer = z.output<typeof issuer>;
