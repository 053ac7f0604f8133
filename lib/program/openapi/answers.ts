// The compiler holds each of these to the type that its handler answers with.

import { z } from 'zod';
import { type ProblemCode, PROBLEMS } from '@/lib/shared/problem';
import type * as Wire from '@/lib/shared/wire';

const seconds = z.int().min(0);
const via = z.enum(['password', 'provider', 'qr', 'reverse']);
const profile = z.object({ nick: z.string(), avatar_url: z.string() });
const user = profile.extend({ id: z.string() });
const place = z.object({ device: z.string(), address: z.string() });
const progress = { version: z.int(), expires_in: seconds };
const drawn = { secret: z.string(), qr_url: z.string(), qr_image: z.string().optional() };

export const empty = z.object({});
export const healthy = z.object({ status: z.literal('ok') });

export const problem = z.object({
  title: z.string(),
  status: z.int(),
  code: z.enum(Object.keys(PROBLEMS) as ProblemCode[]),
  detail: z.string(),
  field: z.string().optional(),
  state: z.string().optional(),
});

export const session = z.object({ user, via, next_refresh_time: seconds }) satisfies z.ZodType<Wire.SessionView>;

const device = place.extend({
  id: z.string(),
  via,
  current: z.boolean(),
  approved_by: z.string().nullable(),
  app: z.string().nullable(),
  created_seconds_ago: seconds,
  last_used_seconds_ago: seconds,
}) satisfies z.ZodType<Wire.DeviceView>;

export const devices = z.object({ sessions: z.array(device) });

const activityEntry = place.extend({
  id: z.string(),
  kind: z.enum(['signed_in', 'wrong_password', 'login_cancelled', 'wrong_number', 'cookie_reused', 'password_changed']),
  via: via.nullable(),
  seconds_ago: seconds,
}) satisfies z.ZodType<Wire.ActivityView>;

export const activity = z.object({ activity: z.array(activityEntry) });

export const login = z.object({
  state: z.enum(['waiting', 'scanned', 'confirmed', 'claimed', 'cancelled', 'expired']),
  ...progress,
  user: profile.optional(),
  number: z.string().optional(),
}) satisfies z.ZodType<Wire.LoginView>;

export const newLogin = login.extend({
  key: z.string(),
  user_code: z.string(),
  ...drawn,
}) satisfies z.ZodType<Wire.NewLogin>;

export const authorization = z.object({
  code: z.string(),
  redirect_uri: z.string(),
}) satisfies z.ZodType<Wire.Authorization>;

export const claim = session.extend({
  redirect: z.string(),
  authorization: authorization.optional(),
}) satisfies z.ZodType<Wire.Claim>;

export const found = z.object({ key: z.string() });

export const scan = z.object({
  screen: place.extend({ same_network: z.boolean() }),
  app: z.object({ client_id: z.string(), name: z.string() }).optional(),
  user_code: z.string(),
  needs_number: z.boolean(),
  compare_code: z.boolean().optional(),
  expires_in: seconds,
}) satisfies z.ZodType<Wire.Scan>;

export const confirmed = z.object({ redirect: z.string().optional() });

export const handover = z.object({
  state: z.enum(['waiting', 'requested', 'approved', 'redeemed', 'cancelled', 'expired']),
  ...progress,
  phone: place.optional(),
  kept_session: z.boolean().optional(),
}) satisfies z.ZodType<Wire.HandoverView>;

export const newHandover = handover.extend({
  auth_code: z.string(),
  ...drawn,
  scene: z.object({ name: z.string(), title: z.string(), text: z.string().optional() }).optional(),
}) satisfies z.ZodType<Wire.NewHandover>;

export const redeemed = z.object({ redirect: z.string() });

export const requested = z.object({ state: z.literal('requested'), phone: place });

export const scannerToken = z.object({
  access_token: z.string(),
  token_type: z.literal('Bearer'),
  expires_in: seconds,
  user,
});
