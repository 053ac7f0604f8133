// What a webhook's body holds.

import type { Via } from './permissions';

export type EventType = keyof WebhookData;

interface OfSession {
  session_id: string;
  via: Via;
  client_id: string | null;
}

/** By the event's type, beside `user_id`. */
export interface WebhookData {
  'user.created': { username: string | null; nick: string };
  'user.updated': { fields: string[] };
  'user.deleted': { username: string | null };
  'session.created': OfSession & { device: string; address: string };
  'session.ended': OfSession & { reason: string };
  'scene.redeemed': {
    scene: string;
    callback: string;
    params: Record<string, string>;
    session_id: string;
    new_session: boolean;
    device: string;
    address: string;
    screen: { session_id: string; client_id: string | null; device: string };
  };
}

export type DataOf<Type extends keyof WebhookData> = WebhookData[Type] & { user_id: string };

export type WebhookEvent =
  | { [Type in EventType]: { type: Type; timestamp: string; data: DataOf<Type> } }[EventType]
  | { type: 'webhook.test'; timestamp: string; data: Record<string, never> };
