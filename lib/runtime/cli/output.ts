import { encodeQR } from 'qr';

const REDRAW_MS = 200;
const ERASE_LINE = '\r\x1b[K';

/** Resolves when the text has been taken, so that a slow reader cannot make it pile up. */
export function writeToStdout(text: string): Promise<void> {
  return new Promise((resolve, reject) => process.stdout.write(text, (error) => (error ? reject(error) : resolve())));
}

/** Keeps a count on the last line of a terminal while `work` runs. `printing` work would write over it there. */
export async function withProgress<Result>(
  label: string,
  work: (onRows: (total: number) => void, report: (line: string) => void) => Promise<Result>,
  { printing = false } = {},
): Promise<Result> {
  if (!process.stderr.isTTY || (printing && process.stdout.isTTY)) return work(() => undefined, console.warn);
  let drawnAt = -Infinity;
  const onRows = (total: number): void => {
    if (performance.now() - drawnAt < REDRAW_MS) return;
    drawnAt = performance.now();
    process.stderr.write(`\r${label}: ${total.toLocaleString('en')}`);
  };
  try {
    return await work(onRows, (line) => console.warn(ERASE_LINE + line));
  } finally {
    process.stderr.write(ERASE_LINE);
  }
}

/** A program gets the link alone. A person also gets a note and a QR code, dark on white whatever the terminal's theme. */
export function printLink(link: string, note: string): void {
  console.log(link);
  if (!process.stdout.isTTY) return;
  const rows = encodeQR(link, 'ascii', { ecc: 'low', border: 4 }).trimEnd().split('\n');
  console.log(`${rows.map((row) => `\x1b[97;40m${row}\x1b[0m`).join('\n')}\n${note}`);
}
