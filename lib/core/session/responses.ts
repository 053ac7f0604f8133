// The compiler holds each of these to the type that its handler answers with.
import { z } from 'zod';
import { seconds } from '@/lib/core/qr-codes/responses';
import type * as Api from '@/lib/shared/api-types';
import { ACTIVITY_KINDS } from '@/lib/shared/events';

const via = z.enum(['password', 'provider', 'passkey', 'paired', 'qr', 'reverse']);
export const profile = z.object({ nick: z.string(), avatar_url: z.string() });
export const user = profile.extend({ id: z.string() });
export const place = z.object({ device: z.string(), address: z.string() });

export const located = place.extend({
  place: z.object({ country: z.string(), city: z.string().optional() }).optional(),
  place_name: z.string().optional(),
});
export const session = z.object({
  user,
  via,
  next_refresh_time: seconds,
  expires_in: seconds.optional(),
}) satisfies z.ZodType<Api.SessionView>;

const device = located.extend({
  id: z.string(),
  via,
  current: z.boolean(),
  approved_by: z.string().nullable(),
  app: z.string().nullable(),
  created_seconds_ago: seconds,
  last_used_seconds_ago: seconds,
  expires_in: seconds.optional(),
}) satisfies z.ZodType<Api.DeviceView>;
export const devices = z.object({ sessions: z.array(device) });

const activityEntry = located.extend({
  id: z.string(),
  kind: z.enum(ACTIVITY_KINDS),
  via: via.nullable(),
  seconds_ago: seconds,
}) satisfies z.ZodType<Api.ActivityView>;
export const activity = z.object({ activity: z.array(activityEntry) });

const accessItem = located.partial().extend({
  id: z.string(),
  kind: z.enum(['session', 'password', 'passkey', 'provider', 'email', 'app']),
  name: z.string().optional(),
  is_new: z.boolean(),
  suggested: z.boolean(),
  follows: z.array(z.string()),
  in_use: z.boolean().optional(),
  current: z.boolean().optional(),
  via: via.optional(),
  approved_by: z.string().optional(),
  created_seconds_ago: seconds.optional(),
}) satisfies z.ZodType<Api.AccessItem>;
export const access = z.object({ items: z.array(accessItem) });
