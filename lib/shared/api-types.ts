// The shapes that the API answers with. Server and browser code both import them, so this file holds types only.

import type { ActivityKind } from './events';

export type { ActivityKind };

export type Via = 'password' | 'provider' | 'passkey' | 'paired' | 'qr' | 'reverse';

export interface Profile {
  nick: string;
  avatar_url: string;
}

export interface SessionView {
  user: Profile & { id: string };
  via: Via;
  next_refresh_time: number;
  /** Of a short session. */
  expires_in?: number;
}

/** Where an IP address is, if that is known. */
export interface Located {
  place?: { country: string; city?: string };
  /** The same in words, in the language of the request. */
  place_name?: string;
}

export interface PasskeyView {
  id: string;
  name: string;
  /** False when it was made under another PUBLIC_URL. */
  usable: boolean;
  created_seconds_ago: number;
  last_used_seconds_ago: number | null;
}

export interface AccountView {
  username: string | null;
  has_password: boolean;
  /** A verified email. */
  email: string | null;
  /** One whose mailed link has yet to be opened. */
  pending_email: string | null;
  groups: string[];
  /** Whether a login from a new network is mailed. */
  network_mails: boolean;
}

export interface CodeView {
  state: string;
  version: number;
  expires_in: number;
  /** While it waits: a phone was refused, because it was on another network. */
  too_far?: boolean;
}

export interface LoginView extends CodeView {
  state: 'waiting' | 'scanned' | 'confirmed' | 'claimed' | 'cancelled' | 'expired';
  user?: Profile;
  number?: string;
}

export interface NewLogin extends LoginView {
  key: string;
  secret: string;
  user_code: string;
  qr_url: string;
  /** The app to scan with. With `only`, a browser cannot approve. */
  scanner_app?: { name: string; only: boolean };
  /** An SVG data URL, when `image` was asked for. */
  qr_image?: string;
}

/** What an app's server sends to the token endpoint. */
export interface Authorization {
  code: string;
  redirect_uri: string;
}

export interface Claim extends SessionView {
  redirect: string;
  authorization?: Authorization;
}

export interface Scan {
  screen: Located & {
    device: string;
    address: string;
    same_network: boolean;
    /** This account has signed in from that network before. */
    familiar: boolean;
    /** Both countries are known, and differ. */
    other_country: boolean;
    television?: boolean;
  };
  user_code: string;
  /** With `reverse`, the app can go on to sign phones in to this account. */
  app?: { client_id: string; name: string; reverse?: boolean };
  /** What the user last chose on the screen's network. Where they have not, ask with nothing preselected. */
  stay?: boolean;
  needs_number: boolean;
  needs_check: boolean;
  /** The device cannot show two digits, so the user should compare the short code. */
  compare_code?: boolean;
  /** The app wants an email address, and the account could add one. */
  asks_email?: boolean;
  expires_in: number;
}

export interface PhoneView {
  device: string;
  address: string;
}

export interface SceneResult {
  outcome: 'done' | 'failed';
  message?: string;
}

/** What a scene's app learns of a scan. Nothing in it comes from the phone. */
export interface ScannedScene {
  scene: string;
  /** Those that the screen gave, as text. */
  params: Record<string, string>;
  /** The screen's user. `id` is the `sub` of ID tokens, and `identities` is their claim of that name. */
  user: { id: string; identities: { issuer: string; subject: string }[] };
  /** The last one that the app reported. */
  result?: SceneResult;
}

export interface HandoverView extends CodeView {
  state: 'waiting' | 'requested' | 'approved' | 'redeemed' | 'cancelled' | 'expired';
  phone?: PhoneView;
  kept_session?: boolean;
  /** While `requested`: the screen is asked only because the phone is on another network, and not abroad. */
  low_risk?: boolean;
  /** The scene's app has yet to report `done`. After `failed` it may still do so. */
  awaits_result?: boolean;
  result?: SceneResult;
  /** For how long the phone can be signed out, if the code lives longer than that. */
  undo_expires_in?: number;
}

export interface SceneView {
  name: string;
  title: string;
  text?: string;
  picture_url?: string;
}

export interface NewHandover extends HandoverView {
  auth_code: string;
  secret: string;
  qr_url: string;
  qr_image?: string;
  scene?: SceneView;
}

/** A public scene's QR code, which never changes and signs nobody in. */
export interface PublicScene {
  sign_in: false;
  qr_url: string;
  qr_image?: string;
  scene: SceneView;
}

export interface DeviceView extends Located {
  id: string;
  via: Via;
  device: string;
  address: string;
  current: boolean;
  approved_by: string | null;
  app: string | null;
  created_seconds_ago: number;
  last_used_seconds_ago: number;
  /** Of a short session. */
  expires_in?: number;
}

export interface ActivityView extends Located {
  id: string;
  kind: ActivityKind;
  via: Via | null;
  device: string;
  address: string;
  seconds_ago: number;
}

/** Something that lets someone in to an account. */
export interface AccessItem extends Located {
  /** For `keep`. It changes when the item is replaced. */
  id: string;
  kind: 'session' | 'password' | 'passkey' | 'provider' | 'email' | 'app';
  /** Of the passkey, provider or app, or the email address. */
  name?: string;
  is_new: boolean;
  /** Whether its box starts ticked. */
  suggested: boolean;
  /** The items that it came from or that have used it. It is unticked with any of them. */
  follows: string[];
  /** A passkey or provider that the asking device is known to have. */
  in_use?: boolean;
  /** The session that is asking. */
  current?: boolean;
  /** These two are a session's. */
  via?: Via;
  approved_by?: string;
  /** Where it is used or was added, and since when, if that is known. */
  device?: string;
  address?: string;
  created_seconds_ago?: number;
}
