// What a picture is, by its own bytes. Nothing is decoded. No SVG: it can carry script.

export interface PictureFormat {
  mediaType: 'image/png' | 'image/jpeg' | 'image/webp';
  width: number;
  height: number;
}

type Size = [width: number, height: number];

function pngSize(bytes: Buffer): Size | undefined {
  if (bytes.toString('latin1', 12, 16) !== 'IHDR') return undefined;
  let hasPixels = false;
  for (let at = 8; ; at += 12 + bytes.readUInt32BE(at)) {
    const chunk = bytes.toString('latin1', at + 4, at + 8);
    hasPixels ||= chunk === 'IDAT';
    if (chunk === 'IEND') return hasPixels ? [bytes.readUInt32BE(16), bytes.readUInt32BE(20)] : undefined;
  }
}

/** Baseline, extended and progressive: the frames that browsers decode. */
const JPEG_FRAMES = [0xc0, 0xc1, 0xc2];
const JPEG_END = Buffer.from([0xff, 0xd9]);

function jpegSize(bytes: Buffer): Size | undefined {
  for (let at = 2; bytes[at] === 0xff;) {
    const marker = bytes.readUInt8(at + 1);
    if (JPEG_FRAMES.includes(marker)) {
      return bytes.includes(JPEG_END, at) ? [bytes.readUInt16BE(at + 7), bytes.readUInt16BE(at + 5)] : undefined;
    }
    // Any number of 0xff may pad a marker.
    at += marker === 0xff ? 1 : 2 + bytes.readUInt16BE(at + 2);
  }
  return undefined;
}

function webpSize(bytes: Buffer): Size | undefined {
  if (bytes.length < bytes.readUInt32LE(4) + 8) return undefined;
  switch (bytes.toString('latin1', 12, 16)) {
    case 'VP8 ':
      return [bytes.readUInt16LE(26) & 0x3fff, bytes.readUInt16LE(28) & 0x3fff];
    case 'VP8L':
      return [(bytes.readUInt32LE(21) & 0x3fff) + 1, ((bytes.readUInt32LE(21) >>> 14) & 0x3fff) + 1];
    case 'VP8X':
      return [bytes.readUIntLE(24, 3) + 1, bytes.readUIntLE(27, 3) + 1];
    default:
      return undefined;
  }
}

const FORMATS = [
  { mediaType: 'image/png', signature: /^89504e470d0a1a0a/, sizeOf: pngSize },
  { mediaType: 'image/jpeg', signature: /^ffd8ff/, sizeOf: jpegSize },
  { mediaType: 'image/webp', signature: /^52494646.{8}57454250/, sizeOf: webpSize },
] as const;

/** Undefined for any other content, and for a picture that is cut short. */
export function formatOf(bytes: Buffer): PictureFormat | undefined {
  const format = FORMATS.find(({ signature }) => signature.test(bytes.toString('hex', 0, 12)));
  try {
    const [width, height] = format?.sizeOf(bytes) ?? [];
    return format && width && height ? { mediaType: format.mediaType, width, height } : undefined;
  } catch (error) {
    // A read past the end.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
