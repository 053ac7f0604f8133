import { disableTypes, imageSize, types } from 'image-size';

// No SVG: it can carry script.
const MEDIA_TYPES: Record<string, string> = { png: 'image/png', jpg: 'image/jpeg', webp: 'image/webp' };
// Anyone can upload an avatar, so the other formats' parsers never run.
disableTypes(types.filter((type) => !MEDIA_TYPES[type]));

/** What a picture is, by its own header. Undefined for any other content. */
export function formatOf(bytes: Buffer): { mediaType: string; width: number; height: number } | undefined {
  try {
    // A copy, because the library reads past the end of a Buffer that is part of a larger one.
    const { type = '', width, height } = imageSize(new Uint8Array(bytes));
    const mediaType = MEDIA_TYPES[type];
    return mediaType && width && height ? { mediaType, width, height } : undefined;
  } catch {
    return undefined;
  }
}
