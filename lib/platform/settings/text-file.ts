import { readFileSync } from 'node:fs';
import { legacyHookDecode } from '@exodus/bytes/encoding-lite.js';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'this user may not read it',
};

/** Reads a file as editors save it: UTF-8, or UTF-16 with its byte-order mark, with any line ending. */
export function readTextFile(path: string, faults: string[]): string | undefined {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const code = (error as NodeJS.ErrnoException).code ?? 'unknown error';
    faults.push(`${path} cannot be read: ${REASONS[code] ?? code}.`);
    return undefined;
  }
  const text = legacyHookDecode(bytes).replace(/\r\n?/g, '\n');
  // A comment in a legacy code page changes nothing. A value in one would be misread.
  const unreadableLine = text.split('\n').findIndex((line) => /^(?!\s*#).*[\uFFFD\0]/.test(line));
  if (unreadableLine === -1) return text;
  faults.push(`${path} line ${unreadableLine + 1} is not UTF-8 or UTF-16 text. Save the file as UTF-8.`);
  return undefined;
}
