import { z } from 'zod';
import { passwordBody, reauthenticationBody } from '@/lib/core/accounts/schemas';
import { optionsJson } from '@/lib/core/passkeys/challenges';
import { SIGNED_IN } from '@/lib/core/session/authentication/guards';
import { OWN_ORIGIN } from '@/lib/platform/http/origin';
import { noContent } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { passkey } from '@/lib/shared/api-types';
import {
  addPasskey,
  listPasskeys,
  MAY_ADD_PASSKEY,
  newPasskeyBody,
  offerPasskey,
  removePasskey,
  renameBody,
  renamePasskey,
} from './passkey-handlers';
import { removePassword, setPassword } from './password-handlers';
import { authenticationOptionsBody, offerAuthenticationOptions, reauthenticate } from './reauthentication-handlers';

export const CREDENTIAL_ROUTES = {
  offerProof: route({
    call: 'POST /api/session/options',
    summary: 'Get the options for a sign-in or re-authentication by passkey',
    action: 'none',
    guard: OWN_ORIGIN,
    body: authenticationOptionsBody,
    handle: offerAuthenticationOptions,
    responses: { 200: optionsJson },
  }),
  checkSession: route({
    call: 'POST /api/session/check',
    summary: 'Re-authenticate the session',
    action: 'approve',
    guard: SIGNED_IN,
    body: reauthenticationBody,
    handle: reauthenticate,
    responses: { 204: null },
  }),
  showCheck: route({
    call: 'GET /api/session/check',
    summary: 'Ask whether the session may change credentials now',
    action: 'change_credentials',
    guard: SIGNED_IN,
    handle: noContent,
    responses: { 204: null },
  }),
  changePassword: route({
    call: 'POST /api/account/password',
    summary: 'Change the password, or add one',
    action: 'manage',
    guard: SIGNED_IN,
    body: passwordBody,
    retryable: true,
    handle: setPassword,
    responses: { 204: null },
  }),
  removePassword: route({
    call: 'DELETE /api/account/password',
    summary: 'Remove the password',
    action: 'change_credentials',
    guard: SIGNED_IN,
    retryable: true,
    handle: removePassword,
    responses: { 204: null },
  }),
  listPasskeys: route({
    call: 'GET /api/passkeys',
    summary: 'List the passkeys',
    action: 'use_account',
    guard: SIGNED_IN,
    handle: listPasskeys,
    responses: { 200: z.object({ passkeys: z.array(passkey) }) },
  }),
  offerPasskey: route({
    call: 'POST /api/passkeys/options',
    summary: 'Get the options for a new passkey',
    action: 'change_credentials',
    guard: MAY_ADD_PASSKEY,
    handle: offerPasskey,
    responses: { 200: optionsJson },
  }),
  addPasskey: route({
    call: 'POST /api/passkeys',
    summary: 'Add a passkey',
    action: 'change_credentials',
    guard: MAY_ADD_PASSKEY,
    body: newPasskeyBody,
    retryable: true,
    handle: addPasskey,
    responses: { 201: passkey },
  }),
  renamePasskey: route({
    call: 'PATCH /api/passkeys/{id}',
    summary: 'Rename a passkey',
    action: 'manage',
    guard: SIGNED_IN,
    body: renameBody,
    handle: renamePasskey,
    responses: { 200: passkey },
  }),
  removePasskey: route({
    call: 'DELETE /api/passkeys/{id}',
    summary: 'Remove a passkey',
    action: 'change_credentials',
    guard: SIGNED_IN,
    retryable: true,
    handle: removePasskey,
    responses: { 204: null },
  }),
} satisfies RouteTable;
