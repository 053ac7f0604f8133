import { randomBytes } from 'node:crypto';

const WRITER = randomBytes(8).toString('hex');
let written = 0;

/**
 * Rises with time, so a row joins the end of the index, and a process's rows of one millisecond keep their order. Only
 * hexadecimal digits, which every collation sorts alike.
 */
export function auditId(at: number): string {
  return at.toString(16).padStart(12, '0') + (written++).toString(16).padStart(12, '0') + WRITER;
}
