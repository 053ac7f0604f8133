import jsQR from 'jsqr';

const SCALE = 4;

/** What a camera would read from half-block characters, drawn white on black. */
export function decodeTerminalQrCode(output) {
  const lines = output.match(/[█▀▄ ]{30,}/g);
  const [width, height] = [lines[0].length * SCALE, lines.length * 2 * SCALE];
  const pixels = new Uint8ClampedArray(width * height * 4).map((_value, index) => {
    const [x, y] = [Math.floor(((index >> 2) % width) / SCALE), Math.floor((index >> 2) / width / SCALE)];
    return index % 4 === 3 || (y % 2 ? '█▄' : '█▀').includes(lines[y >> 1][x]) ? 255 : 0;
  });
  return jsQR(pixels, width, height, { inversionAttempts: 'dontInvert' })?.data;
}
