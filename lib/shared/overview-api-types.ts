// What the overview's routes answer with. Browser code imports only the types.

import { z } from 'zod';

const reported = z
  .int()
  .optional()
  .describe("Those of `confirmed` whose scene's app reported this last. Absent while there is none");

const counts = z.object({
  shown: z.int().describe('The sum of `confirmed`, `cancelled`, `expired` and `open`'),
  scanned: z.int(),
  confirmed: z.int(),
  cancelled: z.int(),
  expired: z.int(),
  open: z.int().describe('They still live, and nobody has decided'),
  done: reported,
  failed: reported,
});
/** Codes, by what became of them. */
export type Counts = z.infer<typeof counts>;

const BUSIEST_FIRST = 'The busiest first. Null stands for the codes that had none';

export const overview = z.object({
  from: z.string().describe('The first day, in UTC'),
  to: z.string().describe('The last day, which is included'),
  kept_days: z.int(),
  totals: counts,
  days: z.array(counts.extend({ day: z.string() })).describe('Every day of the range, oldest first'),
  apps: z.array(counts.extend({ app: z.string().nullable() })).describe(BUSIEST_FIRST),
  scenes: z.array(counts.extend({ scene: z.string().nullable() })).describe(BUSIEST_FIRST),
  choices: z
    .object({ apps: z.array(z.object({ client_id: z.string(), name: z.string() })), scenes: z.array(z.string()) })
    .describe('What can be asked for: all that are set up, and all that had codes in the range'),
});
export type Overview = z.infer<typeof overview>;

export const doctorReport = z.object({
  running: z
    .boolean()
    .describe('Ask again. Meanwhile the findings are those of the run before, if nothing has changed since'),
  findings: z.array(z.object({ level: z.enum(['ok', 'warn', 'fail']), text: z.string() })),
  checked_at: z.string().optional().describe('RFC 3339'),
  checked_seconds_ago: z.int().optional(),
});
export type DoctorReport = z.infer<typeof doctorReport>;
export type Finding = DoctorReport['findings'][number];
