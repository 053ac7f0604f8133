// The shapes that the API answers with. Browser code imports only the types, and `scanpass/client` exports them all.

import { z } from 'zod';
import { ACTIVITY_KINDS } from './events';
import { VIAS } from './permissions';

export const seconds = z.int().min(0);

const via = z.enum(VIAS);
export type Via = z.infer<typeof via>;

const profile = z.object({ nick: z.string(), avatar_url: z.string() });
export type Profile = z.infer<typeof profile>;

export const session = z.object({
  user: profile.extend({ id: z.string() }),
  via,
  next_refresh_time: seconds,
  expires_in: seconds.optional().describe('Of a short session'),
});
export type SessionView = z.infer<typeof session>;

export const phone = z.object({ device: z.string(), address: z.string() });
export type PhoneView = z.infer<typeof phone>;

const located = z.object({
  place: z.object({ country: z.string(), city: z.string().optional() }).optional(),
  place_name: z.string().optional().describe('The place in words, in the language of the request'),
});
/** Where an IP address is, if that is known. */
export type Located = z.infer<typeof located>;

export const locatedDevice = phone.extend(located.shape);

export const passkey = z.object({
  id: z.string(),
  name: z.string(),
  usable: z.boolean().describe('False when it was made under another PUBLIC_URL'),
  created_seconds_ago: seconds,
  last_used_seconds_ago: seconds.nullable(),
});
export type PasskeyView = z.infer<typeof passkey>;

export const account = z.object({
  username: z.string().nullable(),
  has_password: z.boolean(),
  email: z.string().nullable().describe('A verified email address'),
  pending_email: z.string().nullable().describe('An email address whose mailed link has yet to be opened'),
  pending_email_state: z
    .enum(['sending', 'sent', 'delayed', 'rejected', 'taken'])
    .nullable()
    .describe(
      '`delayed` is tried again. The mail server has `rejected` it for good, or another account has `taken` it',
    ),
  groups: z.array(z.string()),
  network_mails: z.boolean().describe('Whether a login from a new network is mailed'),
});
export type AccountView = z.infer<typeof account>;

const code = z.object({
  state: z.string(),
  version: z.int(),
  expires_in: seconds,
  too_far: z.boolean().optional().describe('While it waits: a phone was refused, because it was on another network'),
});
export type CodeView = z.infer<typeof code>;

const drawn = {
  qr_url: z.string(),
  qr_image: z.string().optional().describe('An SVG data URL, when `image` was asked for'),
};

export const login = code.extend({
  state: z.enum(['waiting', 'scanned', 'confirmed', 'claimed', 'cancelled', 'expired']),
  user: profile.optional(),
  number: z.string().optional(),
});
export type LoginView = z.infer<typeof login>;

export const newLogin = login.extend({
  key: z.string(),
  user_code: z.string(),
  secret: z.string(),
  ...drawn,
  scanner_app: z
    .object({ name: z.string(), only: z.boolean() })
    .optional()
    .describe('The app to scan with. With `only`, a browser cannot approve'),
});
export type NewLogin = z.infer<typeof newLogin>;

export const authorization = z.object({ code: z.string(), redirect_uri: z.string() });
/** What an app's server sends to the token endpoint. */
export type Authorization = z.infer<typeof authorization>;

export const claim = session.extend({ redirect: z.string(), authorization: authorization.optional() });
export type Claim = z.infer<typeof claim>;

export const scan = z.object({
  screen: locatedDevice.extend({
    same_network: z.boolean(),
    familiar: z.boolean().describe('This account has signed in from that network before'),
    other_country: z.boolean().describe('Both countries are known, and differ'),
    television: z.boolean().optional(),
  }),
  app: z
    .object({ client_id: z.string(), name: z.string(), reverse: z.boolean().optional() })
    .optional()
    .describe('With `reverse`, the app can go on to sign phones in to this account'),
  replaces: z
    .object({
      device: z.string(),
      name: z.string().optional(),
      others: z.int().optional().describe('How many more go with it, where the cap has been lowered'),
    })
    .optional()
    .describe("The user's device that this login would sign out of the app, by its `max_devices`"),
  stay: z
    .boolean()
    .optional()
    .describe("What the user last chose on the screen's network. Where they have not, ask with nothing preselected"),
  user_code: z.string(),
  needs_number: z.boolean(),
  needs_check: z.boolean(),
  compare_code: z
    .boolean()
    .optional()
    .describe('The device cannot show two digits, so the user should compare the short code'),
  asks_email: z.boolean().optional().describe('The app wants an email address, and the account could add one'),
  expires_in: seconds,
});
export type Scan = z.infer<typeof scan>;

export const takenBack = z.object({
  signed_out: z.boolean().describe('False when that device was no longer signed in'),
  other_devices: z.int().describe('How many that it had let in were signed out with it'),
  passkeys: z.int().describe('How many that it had added were removed'),
  profile_changed: z.boolean().describe('It changed the display name or the picture, which an undo leaves'),
});
/** What an undo did. */
export type TakenBack = z.infer<typeof takenBack>;

export const loginOutcome = z.object({
  state: z
    .enum([
      'waiting',
      'scanned',
      'confirmed',
      'signed_in',
      'signed_out',
      'undone',
      'declined',
      'wrong_number',
      'screen_left',
      'refused',
      'taken',
      'expired',
    ])
    .describe(
      '`confirmed` until the screen has its session. `refused` when the approval no longer stood by then, and `taken` for another account',
    ),
  expires_in: seconds.optional().describe('While the login is under way'),
  undo_expires_in: seconds.optional().describe('While it can be undone'),
  redirect: z.string().optional().describe('Where the phone goes next'),
  taken_back: takenBack.optional().describe('With `undone`, unless the screen never had a session'),
});
/** What has become of a login, for the phone. */
export type LoginOutcome = z.infer<typeof loginOutcome>;

const sceneResult = z.object({ outcome: z.enum(['done', 'failed']), message: z.string().optional() });
export type SceneResult = z.infer<typeof sceneResult>;

export const scannedScene = z.object({
  scene: z.string(),
  params: z.record(z.string(), z.string()).describe('Those that the screen gave, as text'),
  user: z
    .object({ id: z.string(), identities: z.array(z.object({ issuer: z.string(), subject: z.string() })) })
    .describe("The screen's user. `id` is the `sub` of ID tokens, and `identities` is their claim of that name"),
  result: sceneResult.optional().describe('The last one that the app reported'),
});
/** What a scene's app learns of a scan. Nothing in it comes from the phone. */
export type ScannedScene = z.infer<typeof scannedScene>;

export const reverseLogin = code.extend({
  state: z.enum(['waiting', 'requested', 'approved', 'redeemed', 'cancelled', 'expired']),
  phone: phone.optional(),
  kept_session: z.boolean().optional(),
  low_risk: z
    .boolean()
    .optional()
    .describe('While `requested`: the screen is asked only because the phone is on another network, and not abroad'),
  other_country: z.boolean().optional().describe('While `requested`: the phone is abroad'),
  taken_back: takenBack.optional().describe('In the answer to `revoke`'),
  awaits_result: z
    .boolean()
    .optional()
    .describe("The scene's app has yet to report `done`. After `failed` it may still do so"),
  result: sceneResult.optional(),
  undo_expires_in: seconds
    .optional()
    .describe('For how long the phone can be signed out, if the code lives longer than that'),
});
export type HandoverView = z.infer<typeof reverseLogin>;

const scene = z.object({
  name: z.string(),
  title: z.string(),
  text: z.string().optional(),
  picture_url: z.string().optional(),
});
export type SceneView = z.infer<typeof scene>;

export const newReverseLogin = reverseLogin.extend({
  auth_code: z.string(),
  secret: z.string(),
  ...drawn,
  scene: scene.optional(),
});
export type NewHandover = z.infer<typeof newReverseLogin>;

export const publicScene = z.object({ sign_in: z.literal(false), ...drawn, scene });
/** A public scene's QR code, which never changes and signs nobody in. */
export type PublicScene = z.infer<typeof publicScene>;

export const device = locatedDevice.extend({
  id: z.string(),
  name: z.string().optional().describe('Its `device_name`, or what the user renamed it to. Show it only as text'),
  via,
  current: z.boolean(),
  approved_by: z.string().nullable(),
  app: z.string().nullable(),
  created_seconds_ago: seconds,
  last_used_seconds_ago: seconds,
  expires_in: seconds.optional().describe('Of a short session'),
  passkeys: z
    .array(passkey.pick({ id: true, name: true }))
    .describe('Those that were added on it, or that it last used'),
});
export type DeviceView = z.infer<typeof device>;

const undoable = phone.extend({ id: z.string(), via, signed_in: z.boolean(), undo_expires_in: seconds });
/** A session that a QR code has just opened. */
export type UndoableLogin = z.infer<typeof undoable>;
export const devices = z.object({
  sessions: z.array(device),
  undoable: z.array(undoable).describe('The logins and pairings that this session may still undo, the newest first'),
});
export type Devices = z.infer<typeof devices>;

const activityEntry = locatedDevice.extend({
  id: z.string(),
  kind: z.enum(ACTIVITY_KINDS),
  via: via.nullable(),
  seconds_ago: seconds,
});
export type ActivityView = z.infer<typeof activityEntry>;
export type ActivityKind = ActivityView['kind'];
export const activity = z.object({ activity: z.array(activityEntry) });

const accessItem = locatedDevice.partial().extend({
  id: z.string().describe('For `keep`. It changes when the item is replaced'),
  kind: z.enum(['session', 'password', 'passkey', 'provider', 'email', 'app']),
  name: z.string().optional().describe('Of the passkey, provider or app, or the email address'),
  device_name: z.string().optional().describe('Of a session: its `name` in the list of devices'),
  is_new: z.boolean(),
  suggested: z.boolean().describe('Whether its box starts ticked'),
  follows: z
    .array(z.string())
    .describe('The items that it came from or that have used it. It is unticked with any of them'),
  in_use: z.boolean().optional().describe('A passkey or provider that the asking device is known to have'),
  current: z.boolean().optional().describe('The session that is asking'),
  via: via.optional().describe('Of a session'),
  approved_by: z.string().optional().describe('Of a session'),
  created_seconds_ago: seconds.optional(),
});
/** Something that lets someone in to an account, with where it is used or was added, if that is known. */
export type AccessItem = z.infer<typeof accessItem>;
export const access = z.object({ items: z.array(accessItem) });
