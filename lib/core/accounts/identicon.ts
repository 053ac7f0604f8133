import { hash } from 'node:crypto';

const CELLS = 5;

/** A mirrored pattern of rounded squares. The same seed always draws the same picture. */
export function drawIdenticon(seed: string): string {
  const digest = hash('sha256', seed, 'buffer');
  const hue = digest.readUInt16BE(0) % 360;
  const squares: string[] = [];
  for (let row = 0; row < CELLS; row++) {
    for (let column = 0; column < CELLS; column++) {
      const mirrored = Math.min(column, CELLS - 1 - column);
      if (digest.readUInt8(2 + row * 3 + mirrored) % 5 < 2) continue;
      squares.push(`<rect x="${20 + column * 12}" y="${20 + row * 12}" width="11" height="11" rx="3"/>`);
    }
  }
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 99 99">` +
    `<rect width="99" height="99" fill="hsl(${hue},70%,90%)"/><g fill="hsl(${hue},60%,38%)">${squares.join('')}</g></svg>`
  );
}
