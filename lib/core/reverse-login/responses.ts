import { z } from 'zod';
import { drawn, progress, seconds } from '@/lib/core/qr-codes/responses';
import { place } from '@/lib/core/session/responses';
import type * as Api from '@/lib/shared/api-types';

const result = z.object({ outcome: z.enum(['done', 'failed']), message: z.string().optional() });

export const reverseLogin = z.object({
  state: z.enum(['waiting', 'requested', 'approved', 'redeemed', 'cancelled', 'expired']),
  ...progress,
  phone: place.optional(),
  kept_session: z.boolean().optional(),
  low_risk: z.boolean().optional(),
  awaits_result: z.boolean().optional(),
  result: result.optional(),
  undo_expires_in: seconds.optional(),
}) satisfies z.ZodType<Api.HandoverView>;

const scene = z.object({
  name: z.string(),
  title: z.string(),
  text: z.string().optional(),
  picture_url: z.string().optional(),
});

export const publicScene = z.object({
  sign_in: z.literal(false),
  qr_url: drawn.qr_url,
  qr_image: drawn.qr_image,
  scene,
}) satisfies z.ZodType<Api.PublicScene>;

export const newReverseLogin = reverseLogin.extend({
  auth_code: z.string(),
  ...drawn,
  scene: scene.optional(),
}) satisfies z.ZodType<Api.NewHandover>;

export const scannedScene = z.object({
  scene: z.string(),
  params: z.record(z.string(), z.string()),
  user: z.object({ id: z.string(), identities: z.array(z.object({ issuer: z.string(), subject: z.string() })) }),
  result: result.optional(),
}) satisfies z.ZodType<Api.ScannedScene>;

export const redeemed = z.object({ redirect: z.string() });
export const requested = z.object({ state: z.literal('requested'), phone: place });
