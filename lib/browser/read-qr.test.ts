import { expect, test } from 'vitest';
import { cameraFrame, HEIGHT, WIDTH } from '../../e2e/support/camera-frame';
import { readQr } from './read-qr';

const TEXT = 'https://login.example.com/confirm/WDJBMJHTa8Kd02nfLq_x7Bv1mZpQ4w';

/** The frame's middle square at half size, in RGBA. */
function pictureOf(frame) {
  const side = WIDTH / 2;
  const data = new Uint8ClampedArray(side * side * 4);
  for (let at = 0; at < side * side; at++) {
    const row = (HEIGHT - WIDTH) / 2 + Math.floor(at / side) * 2;
    data.fill(frame[row * WIDTH + (at % side) * 2], at * 4, at * 4 + 4);
  }
  return { data, width: side, height: side };
}

test.for([0, 9, 12, 15, 35])('a near code is read at a slant of %i degrees', (tilt) => {
  for (const turn of [4, 30, 200]) expect(readQr(pictureOf(cameraFrame(TEXT, { size: 0.6, tilt, turn })))).toBe(TEXT);
});

test('noise alone reads as nothing', () => {
  expect(readQr(pictureOf(cameraFrame(undefined, { noise: 80 })))).toBeUndefined();
});
