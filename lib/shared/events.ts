// Each thing that happens to an account, and who is told of it. `recordEvent` follows a row, and asks its caller for the facts
// that the row's functions name.

import type { IconName } from './icons';
import type { Via } from './permissions';
import type { EventType, WebhookData } from './webhook-types';

interface Account {
  userId: string;
}

interface SignIn {
  id: string;
  via: Via;
  device: string;
  address: string;
  clientId: string | null;
  createdAt: number;
}

/** What waits in the outbox, by the mail's recipient. Later releases must go on reading it. */
export interface MailPayloads {
  /** The email that the account has when the mail leaves. */
  owner:
    | { userId: string; via?: string }
    | { user_id: string; via: Via; device: string; address: string; created_at: number };
  former_email: { userId: string; former: string | null };
  /** With the one-time link that verifies it. */
  unverified_email: { linkId: string; locale: string };
  /** Of the account with that username or email, with a one-time link that recovers it. */
  named_owner: { name: string; locale: string };
}

export type Recipient = keyof MailPayloads;

type Mail<To extends Recipient> = {
  /** Stored in the outbox. */
  kind: string;
  /** Its messages are `mail.<template>Subject`, `Text`, `Action` and `Note`. */
  template: string;
  to: To;
  /** Mails beyond it wait. */
  limit?: 'noticesByAccount';
  when?: (facts: never) => boolean;
  payload: (facts: never) => MailPayloads[To];
} & (To extends 'owner' | 'former_email' ? { link: string } : unknown);

interface Webhook<Type extends EventType> {
  type: Type;
  when?: (facts: never) => boolean;
  data: (facts: never) => WebhookData[Type];
}

export interface EventRow {
  /** An entry under the event's own name, or `as` another's. `endsWarning`: the owner has acted on a copied cookie. */
  activity?: { icon: IconName; endsWarning?: true } | { as: string };
  /** `visitor` is someone unknown. */
  audit?: { action: string; by: 'owner' | 'visitor' | 'operator' };
  mail?: { [To in Recipient]: Mail<To> }[Recipient];
  webhook?: { [Type in EventType]: Webhook<Type> }[EventType];
}

const NOTICE = { to: 'owner', link: '/account/secure', limit: 'noticesByAccount' } as const;
const WAY_ADDED = { ...NOTICE, kind: 'way_added', template: 'way' } as const;

const USER_UPDATED = {
  type: 'user.updated',
  when: ({ fields }: { fields: string[] }) => fields.length > 0,
  data: ({ fields }: { fields: string[] }) => ({ fields }),
} as const;

export const EVENTS = {
  user_created: {
    webhook: { type: 'user.created', data: ({ username, nick }: WebhookData['user.created']) => ({ username, nick }) },
  },
  /** `setEmail` and `setGroups` leave it to their callers, so that a change of several fields is one event. */
  user_updated: { webhook: USER_UPDATED },
  profile_changed: { activity: { icon: 'person' }, webhook: USER_UPDATED },
  user_deleted: {
    webhook: { type: 'user.deleted', data: ({ username }: WebhookData['user.deleted']) => ({ username }) },
  },
  /** Record it first, while the account still has a name. */
  deleted_by_owner: { audit: { action: 'account.deleted', by: 'owner' } },
  invitation_taken: { audit: { action: 'invitation.taken', by: 'owner' } },
  notifications_changed: { audit: { action: 'account.notifications_changed', by: 'owner' } },

  signed_in: {
    activity: { icon: 'check' },
    audit: { action: 'session.signed_in', by: 'owner' },
    mail: {
      ...NOTICE,
      kind: 'new_network',
      template: 'network',
      when: ({ isNewNetwork }: { isNewNetwork: boolean }) => isNewNetwork,
      payload: ({ userId, via, device, address, createdAt }: Account & SignIn) => ({
        user_id: userId,
        via,
        device,
        address,
        created_at: createdAt,
      }),
    },
    webhook: {
      type: 'session.created',
      data: ({ id, via, clientId, device, address }: SignIn) => ({
        session_id: id,
        via,
        client_id: clientId,
        device,
        address,
      }),
    },
  },
  session_ended: {
    webhook: {
      type: 'session.ended',
      data: ({ id, via, clientId, reason }: Pick<SignIn, 'id' | 'via' | 'clientId'> & { reason: string }) => ({
        session_id: id,
        via,
        client_id: clientId,
        reason,
      }),
    },
  },
  scene_redeemed: {
    webhook: { type: 'scene.redeemed', data: ({ scan }: { scan: WebhookData['scene.redeemed'] }) => scan },
  },
  wrong_password: { activity: { icon: 'cross' }, audit: { action: 'session.wrong_password', by: 'visitor' } },
  login_cancelled: { activity: { icon: 'cross' }, audit: { action: 'login.refused', by: 'owner' } },
  wrong_number: { activity: { icon: 'cross' }, audit: { action: 'login.wrong_number', by: 'owner' } },
  login_undone: { activity: { icon: 'lock' }, audit: { action: 'login.undone', by: 'owner' } },
  reverse_login_undone: { activity: { as: 'login_undone' }, audit: { action: 'reverse.undone', by: 'owner' } },
  cookie_reused: { activity: { icon: 'warning' }, audit: { action: 'session.cookie_reused', by: 'visitor' } },
  token_reused: { activity: { icon: 'warning' }, audit: { action: 'session.token_reused', by: 'visitor' } },
  passkey_counter_fell: { audit: { action: 'passkey.counter_fell', by: 'visitor' } },

  password_changed: {
    activity: { icon: 'lock', endsWarning: true },
    audit: { action: 'account.password_changed', by: 'owner' },
    mail: {
      ...NOTICE,
      kind: 'password_changed',
      template: 'password',
      // If it was not the owner, they cannot sign in.
      link: '/recover',
      payload: ({ userId }: Account) => ({ userId }),
    },
  },
  /** In securing an account that had none. */
  first_password_set: {
    activity: { as: 'password_changed' },
    audit: { action: 'account.password_changed', by: 'owner' },
    mail: { ...WAY_ADDED, payload: ({ userId }: Account) => ({ userId, via: 'password' }) },
  },
  /** The mail does not name the account: anyone can have it sent to anyone, and a nick could carry a message. */
  verification_asked: {
    mail: {
      kind: 'email_proof',
      template: 'proof',
      to: 'unverified_email',
      payload: ({ linkId, locale }: MailPayloads['unverified_email']) => ({ linkId, locale }),
    },
  },
  /** By the owner or their provider, beside `email_replaced`. */
  email_changed: { activity: { icon: 'mail' }, audit: { action: 'account.email_changed', by: 'owner' } },
  /** Also by a revocation. */
  email_replaced: {
    mail: {
      kind: 'email_changed',
      template: 'changed',
      to: 'former_email',
      link: NOTICE.link,
      when: ({ former }: MailPayloads['former_email']) => Boolean(former),
      payload: ({ userId, former }: MailPayloads['former_email']) => ({ userId, former }),
    },
    webhook: { type: 'user.updated', data: () => ({ fields: ['email'] }) },
  },
  /** The name is looked up only as the mail leaves, so that not even the time of the answer tells whether it exists. */
  recovery_asked: {
    mail: {
      kind: 'recovery',
      template: 'recovery',
      to: 'named_owner',
      payload: ({ name, locale }: MailPayloads['named_owner']) => ({ name, locale }),
    },
  },
  recovered: { activity: { icon: 'lock', endsWarning: true }, audit: { action: 'account.recovered', by: 'owner' } },
  way_added: {
    activity: { icon: 'key' },
    audit: { action: 'account.way_added', by: 'owner' },
    mail: { ...WAY_ADDED, payload: ({ userId, via }: Account & { via: Via }) => ({ userId, via }) },
  },
  way_removed: { activity: { icon: 'key' }, audit: { action: 'account.way_removed', by: 'owner' } },
  device_revoked: { activity: { icon: 'screen' }, audit: { action: 'session.revoked', by: 'owner' } },
  /** By an app's `max_devices`. The entry names the device that went. */
  device_replaced: { activity: { icon: 'screen' } },
  others_revoked: { activity: { icon: 'screen' }, audit: { action: 'session.others_revoked', by: 'owner' } },
  secured: { activity: { icon: 'lock', endsWarning: true }, audit: { action: 'account.secured', by: 'owner' } },

  added_by_operator: { audit: { action: 'user.added', by: 'operator' } },
  changed_by_operator: { audit: { action: 'user.changed', by: 'operator' }, webhook: USER_UPDATED },
  /** An admin's session can be stolen too, so the owner is shown where this email came from. */
  email_set_by_admin: { activity: { as: 'email_changed' } },
  password_reset_by_operator: { audit: { action: 'user.password_reset', by: 'operator' } },
  recovery_issued_by_operator: { audit: { action: 'user.recovery_issued', by: 'operator' } },
  signed_out_by_operator: { audit: { action: 'user.signed_out', by: 'operator' } },
  secured_by_operator: { audit: { action: 'user.secured', by: 'operator' } },
  deleted_by_operator: { audit: { action: 'user.deleted', by: 'operator' } },
} as const satisfies Record<string, EventRow>;

export type Events = typeof EVENTS;
export type EventName = keyof Events;

/** Every entry of one column. */
export type Column<Name extends keyof EventRow> = Extract<Events[EventName], Record<Name, unknown>>[Name];

export const column = <Name extends keyof EventRow>(name: Name): Column<Name>[] =>
  Object.values<EventRow>(EVENTS).flatMap((row) => row[name] ?? []) as Column<Name>[];

export type ActivityKind = {
  [Name in EventName]: Events[Name] extends { activity: { icon: IconName } } ? Name : never;
}[EventName];

export const ACTIVITY_KINDS = Object.entries<EventRow>(EVENTS).flatMap(([name, { activity }]) =>
  activity && 'icon' in activity ? name : [],
) as ActivityKind[];

export const EVENT_TYPES: readonly EventType[] = [...new Set(column('webhook').map(({ type }) => type))];
