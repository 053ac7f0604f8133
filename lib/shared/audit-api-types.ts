// What the audit log's route answers with. Browser code imports only the types.

import { z } from 'zod';
import { locatedDevice } from './api-types';

const subject = z.object({
  name: z.string().describe('As it was then'),
  id: z.string().optional().describe('Of an account, which may be gone'),
});
export type AuditSubject = z.infer<typeof subject>;

export const auditEntry = z.object({
  id: z.string(),
  at: z.string().describe('RFC 3339, in UTC'),
  action: z.string(),
  actor: subject,
  target: subject.optional(),
  ...locatedDevice.partial().shape,
  detail: z.record(z.string(), z.unknown()).optional(),
});
export type AuditEntry = z.infer<typeof auditEntry>;

export const placeCredits = z
  .array(z.object({ name: z.string(), url: z.string() }))
  .describe('Whom a page that shows the places must link to');

export const auditPage = z.object({
  entries: z.array(auditEntry),
  next_cursor: z.string().optional(),
  kept_days: z.int(),
  actions: z.array(z.string()).describe('Every action that the log holds, whatever was selected'),
  credits: placeCredits,
});
export type AuditPage = z.infer<typeof auditPage>;
