import { randomBytes } from 'node:crypto';
import { PNG } from 'pngjs';

/** Of one colour, or of noise, which does not compress. */
export function png(width, height, color = undefined) {
  const picture = new PNG({ width, height });
  picture.data = color ? picture.data.fill(Buffer.from([...color, 255])) : randomBytes(width * height * 4);
  return PNG.sync.write(picture, { colorType: 2 });
}

export const dataUrl = (bytes, type = 'image/png') => `data:${type};base64,${Buffer.from(bytes).toString('base64')}`;
