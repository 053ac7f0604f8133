import { z } from 'zod';
import { optionsJson } from '@/lib/core/passkeys/challenges';
import { KEEP_BODY } from '@/lib/core/revocation/review';
import { SIGNED_IN } from '@/lib/core/session/authentication/guards';
import { OWN_ORIGIN } from '@/lib/platform/http/origin';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { access, session } from '@/lib/shared/api-types';
import {
  askBody,
  askForRecovery,
  listRecoveryItems,
  offerRecoveryPasskey,
  recover,
  recoveryBody,
  tokenBody,
} from './handlers';
import { listAccess, secureAccount, secureBody } from './secure-account';

export const RECOVERY_ROUTES = {
  askForRecovery: route({
    call: 'POST /api/recovery',
    summary: 'Have a recovery link mailed',
    action: 'none',
    guard: OWN_ORIGIN,
    body: askBody,
    handle: askForRecovery,
    responses: { 202: z.object({}) },
  }),
  listRecoveryItems: route({
    call: 'POST /api/recovery/access',
    summary: 'List the email and providers that a recovery can keep',
    action: 'none',
    guard: OWN_ORIGIN,
    body: tokenBody,
    handle: listRecoveryItems,
    responses: { 200: access },
  }),
  offerRecoveryPasskey: route({
    call: 'POST /api/recovery/options',
    summary: "Get the options for a recovery's passkey",
    action: 'none',
    guard: OWN_ORIGIN,
    body: tokenBody,
    handle: offerRecoveryPasskey,
    responses: { 200: optionsJson },
  }),
  recover: route({
    call: 'POST /api/recovery/redeem',
    summary: 'Redeem a recovery link',
    action: 'none',
    guard: OWN_ORIGIN,
    body: recoveryBody,
    retryable: true,
    handle: recover,
    responses: { 200: session },
  }),
  listAccess: route({
    call: 'GET /api/account/access',
    summary: 'List all that lets someone in to the account',
    action: 'manage',
    guard: SIGNED_IN,
    handle: listAccess,
    responses: { 200: access },
  }),
  secureAccount: route({
    call: 'POST /api/account/secure',
    summary: 'Revoke all that is not kept',
    action: 'change_credentials',
    guard: SIGNED_IN,
    largeBody: KEEP_BODY,
    body: secureBody,
    retryable: true,
    handle: secureAccount,
    responses: { 204: null },
  }),
} satisfies RouteTable;
