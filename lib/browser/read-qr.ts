// The decoder misses most codes that are near and slanted by 10 to 15 degrees, as a hand holds a phone: it takes a
// data module for the alignment mark. With less slant or more it finds the mark. So a code that it sees and cannot
// read is tried again, slanted a little each way.

import decodeQR, { type DecodeOpts, type FinderPoints, type Image } from 'qr/decode.js';

type Box = FinderPoints['boundingBox'];

/** How much nearer one edge of the code is made than the other, as [across, down]. */
const SLANTS = [
  [0.1, 0],
  [-0.1, 0],
  [0, 0.1],
  [0, -0.1],
] as const;
const REDRAWN_PIXELS = 320;
/** Leaves room for the quiet zone, and for a box that was judged too small. */
const MARGIN = 1.4;

/** The green of what is around `box`, in another perspective, at one byte a pixel. */
function slanted({ data, width, height }: Image, box: Box, across: number, down: number): Image {
  const [size, middleX, middleY] = [Math.max(box.width, box.height), box.x + box.width / 2, box.y + box.height / 2];
  const green = (at: number): number => data[at * 4 + 1] ?? 0;
  const pixels = new Uint8Array(REDRAWN_PIXELS * REDRAWN_PIXELS);
  for (let at = 0; at < pixels.length; at++) {
    const u = ((at % REDRAWN_PIXELS) / REDRAWN_PIXELS - 0.5) * MARGIN;
    const v = (Math.floor(at / REDRAWN_PIXELS) / REDRAWN_PIXELS - 0.5) * MARGIN;
    const scale = size / (1 + u * across + v * down);
    const x = Math.min(Math.max(middleX + u * scale, 0), width - 2);
    const y = Math.min(Math.max(middleY + v * scale, 0), height - 2);
    const corner = Math.floor(y) * width + Math.floor(x);
    const right = x - Math.floor(x);
    const above = green(corner) * (1 - right) + green(corner + 1) * right;
    const below = green(corner + width) * (1 - right) + green(corner + width + 1) * right;
    pixels[at] = above + (below - above) * (y - Math.floor(y));
  }
  return { data: pixels, width: REDRAWN_PIXELS, height: REDRAWN_PIXELS };
}

function attempt(image: Image, options: DecodeOpts): string | undefined {
  try {
    return decodeQR(image, options);
  } catch {
    // It throws for every picture without a code.
    return undefined;
  }
}

/** The text of the QR code in an RGBA picture, if there is one that can be read. */
export function readQr(image: Image): string | undefined {
  let box: Box | undefined;
  let text = attempt(image, { effort: 1, pointsOnDetect: ({ boundingBox }) => (box = boundingBox) });
  for (const [across, down] of SLANTS) {
    if (box && text === undefined) text = attempt(slanted(image, box, across, down), { effort: 1, format: 'I420' });
  }
  return text;
}
