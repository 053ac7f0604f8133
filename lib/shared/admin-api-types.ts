// The shapes that the admin API answers with. Browser code imports only the types.
// Those of a provider, a scene and the brand extend the schemas of the settings, so they are beside their routes.

import { z } from 'zod';
import { devices, seconds } from './api-types';
import { PRESET_NAMES } from './app-presets';
import { auditEntry, placeCredits } from './audit-api-types';

const texts = z.array(z.string());

export const entrySource = z.object({
  source: z.enum(['file', 'console']).describe('An entry from the file is read-only'),
  hides_stored: z.boolean().describe("The console has stored one of the same name, which the file's now hides"),
});
export type EntrySource = z.infer<typeof entrySource>;

export const warning = z.object({
  kind: z.enum(['apps', 'scenes', 'brand', 'providers', 'webhooks', 'settings']),
  name: z.string(),
  text: z.string(),
  unreadable: z.boolean().optional().describe('It is in no list. It can be deleted, or made anew under its name'),
});
/** An entry that the console stored, which is wholly or partly not in use. */
export type StoredWarning = z.infer<typeof warning>;

const recipe = z.object({
  kind: z.enum(['openid', 'widget', 'device', 'nginx', 'caddy', 'traefik', ...PRESET_NAMES]),
  origin: z.string().optional().describe('For a gate'),
  text: z.string(),
});
export type Recipe = z.infer<typeof recipe>;

export const appResponse = entrySource.extend({
  client_id: z.string(),
  name: z.string(),
  has_secret: z.boolean(),
  client_secret: z.string().optional().describe('Only in the answer that made it'),
  redirect_uris: texts,
  post_logout_redirect_uris: texts,
  backchannel_logout_uri: z.string().optional(),
  origins: texts,
  device_grant: z.boolean(),
  reverse: z.boolean(),
  max_devices: z.int().optional(),
  idle_days: z.int().optional(),
  dpop: z.enum(['optional', 'required']),
  add_scopes: texts,
  allow: texts.optional(),
  networks: texts.optional(),
  proximity: z.enum(['off', 'required']).optional(),
  gate: texts,
  brand: z.record(z.string(), z.unknown()).optional(),
  recipes: z.array(recipe),
});
export type AppView = z.infer<typeof appResponse>;

export const appStatus = z.object({
  state: z
    .enum(['refused', 'closed', 'in_doubt', 'waiting', 'changed', 'working'])
    .describe(
      'The first that holds: a refusal since the last login still stands; no enabled account is in its groups, and no ' +
        'provider gives them; a proxy, perhaps its own, has asked wrongly since; it has had no login; its last was not ' +
        'made with its present settings; it was',
    ),
  cause: auditEntry.optional().describe('With `refused` and `in_doubt`'),
  last_login_at: z.string().optional().describe('RFC 3339. Absent until its first login'),
  refusals: z.array(auditEntry).describe('The latest, newest first'),
});
export type AppStatus = z.infer<typeof appStatus>;

export const person = z.object({
  id: z.string(),
  username: z.string().nullable(),
  nick: z.string(),
  email: z.string().nullable(),
  groups: texts,
  disabled: z.boolean(),
});
export type UserView = z.infer<typeof person>;

export const personDetail = person.extend({
  own_groups: texts.describe('Those of `groups` that no provider gives, and that a change replaces'),
  has_password: z.boolean(),
  passkeys: z.int(),
  identities: z
    .array(z.object({ issuer: z.string(), subject: z.string(), provider: z.string().optional() }))
    .describe('`provider` is the name of the one that an identity belongs to, while there is one'),
  sessions: devices.shape.sessions,
  apps: z.array(
    z.object({
      client_id: z.string(),
      name: z.string(),
      allowed: z.boolean().describe("The account is enabled, and the app's groups let it in"),
      allow: texts.optional(),
      has_network_rules: z.boolean().describe('`networks` or proximity may still refuse a QR login'),
    }),
  ),
  refusals: z.array(auditEntry).describe('The latest times that it was refused a sign-in or an app'),
  place_credits: placeCredits,
});
export type UserDetail = z.infer<typeof personDetail>;

export const invitation = z.object({ id: z.string(), groups: texts, uses_left: z.int(), expires_in: seconds });
export type InvitationView = z.infer<typeof invitation>;

export const sceneStatus = z.enum(['upcoming', 'open', 'over']);
export type SceneStatus = z.infer<typeof sceneStatus>;

export const testResult = z.object({ delivered: z.boolean(), detail: z.string() });
/** The test itself succeeds whether or not the message arrives. */
export type TestResult = z.infer<typeof testResult>;

const done = z.boolean();
export const checklist = z.object({ https: done, signup: done, app: done, mail: done, backup: done });
export type Checklist = z.infer<typeof checklist>;
