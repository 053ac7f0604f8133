import { z } from 'zod';
import { SIGNED_IN } from '@/lib/core/session/authentication/guards';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { askForEmail, cancelPendingEmail, confirmEmail, emailBody, removeEmail, verificationBody } from './handlers';

export const MAIL_ROUTES = {
  askForEmail: route({
    call: 'PUT /api/account/email',
    summary: 'Mail a link that verifies a new email',
    action: 'use_account',
    guard: SIGNED_IN,
    body: emailBody,
    retryable: true,
    handle: askForEmail,
    responses: { 202: z.object({ pending_email: z.string() }) },
  }),
  cancelPendingEmail: route({
    call: 'DELETE /api/account/email/pending',
    summary: 'Cancel the verification of a new email',
    action: 'manage',
    guard: SIGNED_IN,
    handle: cancelPendingEmail,
    responses: { 204: null },
  }),
  removeEmail: route({
    call: 'DELETE /api/account/email',
    summary: 'Remove the email',
    action: 'change_credentials',
    guard: SIGNED_IN,
    handle: removeEmail,
    responses: { 204: null },
  }),
  confirmEmail: route({
    call: 'POST /api/account/email/confirm',
    summary: 'Redeem the link that verifies an email',
    action: 'use_account',
    guard: SIGNED_IN,
    body: verificationBody,
    retryable: true,
    handle: confirmEmail,
    responses: { 200: z.object({ email: z.string() }) },
  }),
} satisfies RouteTable;
