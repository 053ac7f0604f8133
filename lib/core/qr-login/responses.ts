import { z } from 'zod';
import { authorizationResponse } from '@/lib/core/oauth-tokens/widget-authorization-code';
import { drawn, progress, seconds } from '@/lib/core/qr-codes/responses';
import { located, profile, session } from '@/lib/core/session/responses';
import type * as Api from '@/lib/shared/api-types';

export const login = z.object({
  state: z.enum(['waiting', 'scanned', 'confirmed', 'claimed', 'cancelled', 'expired']),
  ...progress,
  user: profile.optional(),
  number: z.string().optional(),
}) satisfies z.ZodType<Api.LoginView>;

export const newLogin = login.extend({
  key: z.string(),
  user_code: z.string(),
  ...drawn,
  scanner_app: z.object({ name: z.string(), only: z.boolean() }).optional(),
}) satisfies z.ZodType<Api.NewLogin>;

export const claim = session.extend({
  redirect: z.string(),
  authorization: authorizationResponse.optional(),
}) satisfies z.ZodType<Api.Claim>;

export const found = z.object({ key: z.string() });

export const scan = z.object({
  screen: located.extend({
    same_network: z.boolean(),
    familiar: z.boolean(),
    other_country: z.boolean(),
    television: z.boolean().optional(),
  }),
  app: z.object({ client_id: z.string(), name: z.string(), reverse: z.boolean().optional() }).optional(),
  stay: z.boolean().optional(),
  user_code: z.string(),
  needs_number: z.boolean(),
  needs_check: z.boolean(),
  compare_code: z.boolean().optional(),
  asks_email: z.boolean().optional(),
  expires_in: seconds,
}) satisfies z.ZodType<Api.Scan>;

export const confirmed = z.object({ redirect: z.string().optional() });
export const cancelled = z.object({});
