// The shapes that the admin API answers with. Types only.

import type { DeviceView } from './api-types';
import type { PresetName } from './app-presets';
import type { AuditEntry } from './audit-api-types';
import type { ProviderType } from './provider-types';

export interface EntrySource {
  /** One from the file is read-only. */
  source: 'file' | 'console';
  /** The console has stored one of the same name, which the file's now hides. */
  hides_stored: boolean;
}

/** An entry that the console stored, which is wholly or partly not in use. */
export interface StoredWarning {
  kind: 'apps' | 'scenes' | 'brand' | 'providers' | 'webhooks' | 'settings';
  name: string;
  text: string;
  /** It is in no list. It can be deleted, or made anew under its name. */
  unreadable?: boolean;
}

export interface Recipe {
  kind: 'openid' | 'widget' | 'device' | 'nginx' | 'caddy' | 'traefik' | PresetName;
  /** For a gate. */
  origin?: string;
  text: string;
}

export interface AppView extends EntrySource {
  client_id: string;
  name: string;
  has_secret: boolean;
  /** Only in the answer that made it. */
  client_secret?: string;
  redirect_uris: string[];
  post_logout_redirect_uris: string[];
  backchannel_logout_uri?: string;
  origins: string[];
  device_grant: boolean;
  reverse: boolean;
  add_scopes: string[];
  allow?: string[];
  networks?: string[];
  proximity?: 'off' | 'required';
  gate: string[];
  brand?: object;
  recipes: Recipe[];
}

export interface UserView {
  id: string;
  username: string | null;
  nick: string;
  email: string | null;
  groups: string[];
  disabled: boolean;
}

export interface UserDetail extends UserView {
  /** Those of `groups` that no provider gives, and that a change replaces. */
  own_groups: string[];
  has_password: boolean;
  passkeys: number;
  /** `provider` is the name of the one that it belongs to, while there is one. */
  identities: { issuer: string; subject: string; provider?: string }[];
  sessions: DeviceView[];
  /** Whether each app's groups let this account in. */
  apps: { client_id: string; name: string; allowed: boolean; allow?: string[] }[];
  /** The latest times that it was kept out of one. */
  refusals: AuditEntry[];
  /** Whom a page that shows their places must link to. */
  place_credits: readonly { name: string; url: string }[];
}

export interface InvitationView {
  id: string;
  groups: string[];
  uses_left: number;
  expires_in: number;
}

export interface AppStatus {
  /** RFC 3339. Absent until its first login. */
  last_login_at?: string;
  /** The latest, newest first. */
  refusals: AuditEntry[];
}

export interface ProviderView extends EntrySource {
  id: string;
  type: ProviderType;
  name?: string;
  client_id: string;
  issuer?: string;
  in_app: boolean;
  sign_up?: boolean;
  server?: string;
  email: boolean;
  groups: string[];
  groups_days: number;
  /** To register with the provider. A mini-program has none. */
  callback_url?: string;
}

export interface ProviderDetail extends ProviderView {
  /** How many accounts have no other way to sign in. */
  dependent_accounts: number;
  /** The latest sign-ins through it that failed or were refused. */
  refusals: AuditEntry[];
}

export interface ServiceSettings {
  signup: 'open' | 'closed';
  /** Nobody has chosen, so it follows PUBLIC_URL. */
  signup_is_default: boolean;
  /** Without its password. */
  smtp_url: string | null;
  has_smtp_password: boolean;
  mail_from: string | null;
  /** These are read-only. */
  from_environment: string[];
}

export interface TestResult {
  delivered: boolean;
  detail: string;
}

export type Checklist = Record<'https' | 'signup' | 'app' | 'mail' | 'backup', boolean>;
