import { session } from '@/lib/core/session/answers';
import { signedIn } from '@/lib/core/session/credentials';
import { OWN_ORIGIN } from '@/lib/platform/http/origin';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { changePassword, deleteAccount, updateProfile } from './account-handlers';
import { showAvatar } from './avatars';
import { deletionBody, passwordBody, profileBody, signInBody, signUpBody } from './schemas';
import { NEWCOMER, signIn, signUp } from './sign-in-handlers';

export const ACCOUNT_ROUTES = {
  signUp: route({
    call: 'POST /api/accounts',
    summary: 'Make an account',
    by: NEWCOMER,
    body: signUpBody,
    handle: signUp,
    answers: { 201: session },
  }),
  signIn: route({
    call: 'POST /api/session',
    summary: 'Sign in by password',
    by: OWN_ORIGIN,
    body: signInBody,
    handle: signIn,
    answers: { 200: session },
  }),
  updateProfile: route({
    call: 'PATCH /api/account',
    summary: 'Change the nick or avatar',
    by: signedIn(),
    body: profileBody,
    handle: updateProfile,
    answers: { 200: session },
  }),
  deleteAccount: route({
    call: 'DELETE /api/account',
    summary: 'Delete the account',
    by: signedIn('manage'),
    body: deletionBody,
    handle: deleteAccount,
    answers: { 204: null },
  }),
  changePassword: route({
    call: 'POST /api/account/password',
    summary: 'Change the password',
    by: signedIn('manage'),
    body: passwordBody,
    handle: changePassword,
    answers: { 204: null },
  }),
  showAvatar: route({
    call: 'GET /api/avatars/{name}',
    summary: 'Fetch an avatar',
    handle: showAvatar,
    answers: { 200: 'image/*' },
  }),
} satisfies RouteTable;
