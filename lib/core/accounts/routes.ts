import { optionsJson } from '@/lib/core/passkeys/challenges';
import { SIGNED_IN } from '@/lib/core/session/authentication/guards';
import { OWN_ORIGIN } from '@/lib/platform/http/origin';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { account, session } from '@/lib/shared/api-types';
import { deleteAccount, redeemInvitation, setNotifications, showAccount, updateProfile } from './account-handlers';
import { showAvatar } from './avatars';
import {
  deletionBody,
  invitationBody,
  newUserBody,
  notificationsBody,
  profileBody,
  signInBody,
  signUpBody,
} from './schemas';
import { MAY_SIGN_UP, offerFirstPasskey, signIn, signUp } from './sign-in-handlers';

export const ACCOUNT_ROUTES = {
  signUp: route({
    call: 'POST /api/accounts',
    summary: 'Make an account',
    action: 'none',
    guard: MAY_SIGN_UP,
    body: signUpBody,
    retryable: true,
    handle: signUp,
    responses: { 201: session },
  }),
  offerFirstPasskey: route({
    call: 'POST /api/accounts/options',
    summary: "Get the options for a new account's passkey",
    action: 'none',
    guard: MAY_SIGN_UP,
    body: newUserBody,
    handle: offerFirstPasskey,
    responses: { 200: optionsJson },
  }),
  signIn: route({
    call: 'POST /api/session',
    summary: 'Sign in by password or passkey',
    action: 'none',
    guard: OWN_ORIGIN,
    body: signInBody,
    handle: signIn,
    responses: { 200: session },
  }),
  showAccount: route({
    call: 'GET /api/account',
    summary: 'Read the username, email and groups',
    action: 'use_account',
    guard: SIGNED_IN,
    handle: showAccount,
    responses: { 200: account },
  }),
  takeInvitation: route({
    call: 'POST /api/account/invitation',
    summary: "Join an invitation's groups",
    action: 'use_account',
    guard: SIGNED_IN,
    body: invitationBody,
    retryable: true,
    handle: redeemInvitation,
    responses: { 200: account },
  }),
  updateProfile: route({
    call: 'PATCH /api/account',
    summary: 'Change the nick or avatar',
    action: 'use_account',
    guard: SIGNED_IN,
    body: profileBody,
    handle: updateProfile,
    responses: { 200: session },
  }),
  setNotifications: route({
    call: 'PUT /api/account/notifications',
    summary: 'Turn the mail about new networks on or off',
    action: 'change_credentials',
    guard: SIGNED_IN,
    body: notificationsBody,
    handle: setNotifications,
    responses: { 200: account },
  }),
  deleteAccount: route({
    call: 'DELETE /api/account',
    summary: 'Delete the account',
    action: 'manage',
    guard: SIGNED_IN,
    body: deletionBody,
    retryable: true,
    handle: deleteAccount,
    responses: { 204: null },
  }),
  showAvatar: route({
    call: 'GET /api/avatars/{name}',
    summary: 'Fetch an avatar',
    action: 'none',
    handle: showAvatar,
    responses: { 200: 'image/*' },
  }),
} satisfies RouteTable;
