import type { Kysely } from 'kysely';
import type { ActivityKind, Via } from '@/lib/shared/api-types';

// Times are milliseconds since 1970.

export interface UserRow {
  id: string;
  /** In the form that `normalizeUsername` gives. */
  username: string | null;
  password_hash: string | null;
  nick: string;
  /** A path of this service, or a full URL. */
  avatar: string;
  /** Who chose it, if anyone did. */
  avatar_source?: 'provider' | 'user' | null;
  created_at: number;
  disabled_at: number | null;
  /** How often all of the account's sessions were ended. */
  revocations: number;
  /** Always a verified one, in lower case. */
  email?: string | null;
  /** Who verified it: `operator`, `link`, or the id of an identity source. */
  email_source?: string | null;
  /** The language of its mails. */
  locale?: string | null;
  /** 0 when the user wants no mail about new networks. */
  network_mails: 0 | 1;
}

export type EndReason =
  'signed_out' | 'replaced' | 'revoked' | 'password_changed' | 'cookie_reused' | 'token_reused' | 'expired';

export interface SessionRow {
  id: string;
  user_id: string;
  via: Via;
  /** The code that opened the session. Unique, so that nothing can get two sessions from one code. */
  code_id: string | null;
  /** JSON: what it takes to repeat that code's answers. */
  code: string | null;
  /** JSON: what an undo took back. */
  undone: string | null;
  /** The session that approved this one, started its reverse login, or added the passkey that opened it. */
  parent_id: string | null;
  parent_device: string | null;
  /** The app that the session was opened for, when that app got its tokens along with it. */
  client_id: string | null;
  device: string;
  /** What the device called itself, or its user renamed it to. A stranger may have chosen it. */
  name: string | null;
  address: string;
  generation: number;
  /** JSON: the earlier generations that still work. */
  graces: string;
  /** Cookies of an earlier generation were invalidated when all sessions were revoked. */
  lowest_generation: number;
  /** Of those, the ones below this end nothing when they are used. */
  void_generation: number;
  /** 0 when an app holds the session by its tokens alone. */
  has_cookie: 0 | 1;
  created_at: number;
  /** When the user last authenticated, if that was before `created_at`. Or MISDATED. */
  auth_time: number | null;
  /** When its user last gave a password, a passkey or a provider's login on this device, or paired it. */
  checked_at: number | null;
  /** The id of the passkey that its user last gave, or the `link_id` of the provider. */
  credential: string | null;
  /** Until then, the pairing that it came from can be undone. */
  settles_at: number | null;
  renewed_at: number;
  last_used_at: number;
  /** An app's tokens keep it active until then, though its cookies have lain unused for too long. */
  held_until: number;
  /** Of a short session. */
  expires_at: number | null;
  /** The IP address of the screen whose code began this session, or the one that started its reverse login. */
  asked_from: string | null;
  /** JSON: the IP addresses that were let in from another network on the way to this session. */
  far_from: string;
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
  /** Of a sign-in: the network that it made familiar. */
  network: string | null;
  /** Of a sign-in over IPv6: what stays the same when its prefix changes. */
  area: string | null;
  /** Of a sign-in: the session that let it in, and the one whose place it took in its browser. */
  parent_id: string | null;
  replaced_id: string | null;
  /** Of a QR login: the network on which its user chose whether to stay signed in, and 1 if they did. */
  stay_network: string | null;
  stay: number | null;
  /** Of an entry that added a sign-in method or an email: its id in the list of what lets someone in. */
  item: string | null;
  /** The session that added it. */
  session_id: string | null;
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
  /** Shared by the names of one person who was linked to an existing account. */
  link_id?: string | null;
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
}

export interface PasskeyRow {
  /** The credential's id. This and the key are base64url. */
  id: string;
  user_id: string;
  name: string;
  /** The host of PUBLIC_URL when it was made. It works under no other. */
  rp_id: string;
  public_key: string;
  counter: number;
  /** JSON. */
  transports: string;
  /** A session's id. */
  added_by: string | null;
  created_at: number;
  last_used_at: number | null;
}

export interface LinkRow {
  id: string;
  token_hash: string;
  kind: 'invitation' | 'recovery' | 'email';
  user_id: string | null;
  /** JSON, by the kind. */
  terms: string;
  uses_left: number;
  expires_at: number;
  /** The session that asked for it. */
  session_id: string | null;
  /** The admin who made it, if a signed-in one did. */
  issued_by: string | null;
}

export interface OutboxRow {
  id: string;
  kind: string;
  /** Whose queue it is in: `mail`, `logout:` and a client id, or `webhook:` and a name. */
  receiver: string;
  /** JSON, by the kind. */
  payload: string;
  attempts: number;
  created_at: number;
  due_at: number;
  /** Why the last attempt failed. */
  failure?: string | null;
  /** What that refusal was about, while the message waits. `load` pauses its receiver until `due_at`. */
  refusal?: 'message' | 'load' | 'settings' | null;
  given_up_at?: number | null;
  /** When an operator last had it tried again. */
  resumed_at?: number | null;
}

export interface SigningKeyRow {
  /** Counts up. */
  id: number;
  /** JSON: the public half. */
  jwk: string;
  /** JSON: the whole key, sealed under each SECRET, the newest first. */
  seals: string;
  created_at: number;
  signs_from: number;
}

export interface StoredSettingRow {
  /**
   * A row of `app_generations` is named by the hash of a client id, and its stamp names that id's present registration.
   * One of `former_scenes` holds how a deleted scene signed phones in.
   */
  kind: 'apps' | 'scenes' | 'brand' | 'providers' | 'webhooks' | 'settings' | 'app_generations' | 'former_scenes';
  name: string;
  /** JSON, as it would stand in scanpass.yaml, but with its secrets under `sealed`. */
  value: string;
  /** New with each change, so that other nodes notice it. */
  stamp: string;
}

export interface AuditRow {
  id: string;
  at: number;
  action: string;
  /** Names as they were then. The rows outlast the accounts. */
  actor: string;
  actor_id: string | null;
  target: string | null;
  target_id: string | null;
  address: string | null;
  /** JSON. */
  detail: string | null;
}

export interface DailyCountRow {
  /** In UTC, as 2026-12-20. */
  day: string;
  /** A receipt names a process in `outcome`, and holds the number of the last batch that it wrote. */
  kind: 'login' | 'reverse' | 'receipt';
  /** These two are empty where there is none. */
  app: string;
  scene: string;
  outcome: string;
  total: number;
}

export interface Tables {
  users: UserRow;
  sessions: SessionRow;
  activity: ActivityRow;
  pictures: PictureRow;
  identities: IdentityRow;
  oauth_records: OauthRecordRow;
  app_logins: AppLoginRow;
  /** `name` is a group, or the id of an identity source that the account has signed in through. `vouched_at` is when it last did, and 0 once apps have been told that its groups lapsed. */
  memberships: { user_id: string; name: string; vouched_at: number };
  passkeys: PasskeyRow;
  stored_settings: StoredSettingRow;
  audit: AuditRow;
  daily_counts: DailyCountRow;
  links: LinkRow;
  outbox: OutboxRow;
  /** The hashes of names that are not given out again. */
  kept_names: { hash: string };
  signing_keys: SigningKeyRow;
  /** When an app last completed a login. `app` is the hash of its client id and registration. */
  last_logins: { app: string; at: number };
}

export type Database = Kysely<Tables>;
