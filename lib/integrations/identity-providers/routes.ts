import { z } from 'zod';
import { SIGNED_IN } from '@/lib/core/session/authentication/guards';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { listProviders, providersResponse, unlinkProvider } from './account-linking';
import { exchangeMiniProgramCode, miniProgramBody, scannerTokenResponse } from './mini-program';

// Loaded on first use, so that a service with no providers pays nothing for next-auth.
const handlers = (): Promise<typeof import('./handlers')> => import('./handlers');

export const PROVIDER_ROUTES = {
  startProviderSignIn: route({
    call: 'GET /api/auth/signin/{provider}',
    summary: 'Go to a provider',
    action: 'none',
    query: {
      return_to: 'Where to go afterwards',
      invitation: "An invitation's token, which is spent when the provider has named the user",
      check: "1 to re-authenticate this browser's session, in place of a sign-in",
      renew: "1 to renew the groups that the provider gives this browser's account, and keep its session",
    },
    handle: async (call) => (await handlers()).startProviderSignIn(call),
    responses: { 303: null },
  }),
  finishProviderSignIn: route({
    call: 'GET /api/auth/callback/{provider}',
    summary: 'Come back from a provider',
    action: 'none',
    handle: async (call) => (await handlers()).finishProviderSignIn(call),
    responses: { 303: null },
  }),
  listProviders: route({
    call: 'GET /api/account/providers',
    summary: 'List the providers, and which are linked',
    action: 'use_account',
    guard: SIGNED_IN,
    handle: listProviders,
    responses: { 200: providersResponse },
  }),
  linkProvider: route({
    call: 'POST /api/account/providers/{provider}',
    summary: 'Get the URL at which to link a provider',
    action: 'change_credentials',
    guard: SIGNED_IN,
    handle: async (call) => (await handlers()).startLinking(call),
    responses: { 200: z.object({ url: z.string() }) },
  }),
  unlinkProvider: route({
    call: 'DELETE /api/account/providers/{provider}',
    summary: 'Unlink a provider',
    action: 'change_credentials',
    guard: SIGNED_IN,
    retryable: true,
    handle: unlinkProvider,
    responses: { 204: null },
  }),
  exchangeMiniProgramCode: route({
    call: 'POST /api/auth/token/{provider}',
    summary: "Exchange a mini-program's login code",
    action: 'none',
    body: miniProgramBody,
    handle: exchangeMiniProgramCode,
    responses: { 200: scannerTokenResponse },
  }),
} satisfies RouteTable;
