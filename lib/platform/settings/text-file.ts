import { readFileSync } from 'node:fs';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'this user may not read it',
};

export function encodingOf(bytes: Buffer): string {
  // Our files begin with an ASCII character, so a zero byte gives UTF-16 away even with no byte-order mark.
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0) return 'utf-16le';
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0) return 'utf-16be';
  return 'utf-8';
}

/** Reads a file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, with any line ending. */
export function readTextFile(path: string, faults: string[]): string | undefined {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const code = (error as NodeJS.ErrnoException).code ?? 'unknown error';
    faults.push(`${path} cannot be read: ${REASONS[code] ?? code}.`);
    return undefined;
  }
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r\n?/g, '\n');
  // A comment in a legacy code page changes nothing. A value in one would be misread.
  const unreadableLine = text.split('\n').findIndex((line) => /^(?!\s*#).*[\uFFFD\0]/.test(line));
  if (unreadableLine === -1) return text;
  faults.push(`${path} line ${unreadableLine + 1} is not UTF-8 or UTF-16 text. Save the file as UTF-8.`);
  return undefined;
}
