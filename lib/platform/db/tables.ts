import type { Kysely } from 'kysely';
import type { ActivityKind, Via } from '@/lib/shared/wire';

// Times are milliseconds since 1970.

export interface UserRow {
  id: string;
  /** In the form that `normalizeUsername` gives. */
  username: string | null;
  password_hash: string | null;
  nick: string;
  /** A path of this service, or a full URL. */
  avatar: string;
  created_at: number;
  disabled_at: number | null;
  /** How often all of the account's sessions were ended. Null counts as 0. */
  remedies?: number | null;
}

export type EndReason = 'signed_out' | 'replaced' | 'revoked' | 'password_changed' | 'cookie_reused';

export interface SessionRow {
  id: string;
  user_id: string;
  via: Via;
  /** The code that opened the session. Unique, so that nothing can get two sessions from one code. */
  code_id: string | null;
  /** The session that approved this one, or handed it over. */
  parent_id: string | null;
  parent_device: string | null;
  /** The app that the session was opened for, when that app got its tokens along with it. */
  client_id: string | null;
  device: string;
  address: string;
  generation: number;
  /** JSON: the earlier generations that still work. */
  graces: string;
  /** Cookies of an earlier generation were cut off by a remedy. */
  lowest_generation: number | null;
  /** 0 when an app holds the session by its tokens alone. Null in rows from before this column. */
  has_cookie: 0 | 1 | null;
  created_at: number;
  /** When the user last proved who they are, if that was before `created_at`. */
  auth_time: number | null;
  renewed_at: number;
  last_used_at: number;
  ended_at: number | null;
  end_reason: EndReason | null;
}

export interface ActivityRow {
  id: string;
  user_id: string;
  kind: ActivityKind;
  via: Via | null;
  device: string;
  address: string;
  at: number;
}

export interface PictureRow {
  id: string;
  user_id: string;
  media_type: string;
  base64: string;
}

export interface IdentityRow {
  issuer: string;
  subject: string;
  user_id: string;
}

export interface OauthRecordRow {
  id: string;
  /** JSON. */
  payload: string;
  session_id: string | null;
  grant_id: string | null;
  consumed_at: number | null;
  expires_at: number;
}

/** An app that must be told when a session ends. */
export interface AppLoginRow {
  session_id: string;
  client_id: string;
  user_id: string;
  /** Null while the session lives. */
  notify_at: number | null;
  attempts: number;
}

export interface Tables {
  users: UserRow;
  sessions: SessionRow;
  activity: ActivityRow;
  pictures: PictureRow;
  identities: IdentityRow;
  oauth_records: OauthRecordRow;
  app_logins: AppLoginRow;
  signing_keys: { id: number; jwk: string };
}

export type Database = Kysely<Tables>;
