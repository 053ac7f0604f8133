import { z } from 'zod';
import { PICTURE_LIMITS, type PictureKind } from '@/lib/shared/picture-limits';
import { formatOf } from './picture-format';

const DATA_URL = /^data:[\w/+.-]*;base64,[A-Za-z\d+/]*={0,2}$/;

export function bytesOf(dataUrl: string): Buffer {
  return Buffer.from(dataUrl.slice(dataUrl.indexOf(',') + 1), 'base64');
}

export function sizeFault(kind: PictureKind, bytes: number): string | undefined {
  const limit = PICTURE_LIMITS[kind].bytes;
  return bytes > limit ? `has ${Math.ceil(bytes / 1024)} KiB, and may have ${limit / 1024} KiB at most` : undefined;
}

/** A data URL. It comes out with the type that its content has, whichever it claimed. */
export function pictureSchema(kind: PictureKind): z.ZodType<string, string> {
  const { bytes: maxBytes, pixels } = PICTURE_LIMITS[kind];
  return z
    .string()
    .describe(`A base64 data URL of a PNG, JPEG or WebP picture: at most ${maxBytes / 1024} KiB, ${pixels} px a side`)
    .transform((given, context) => {
      const refuse = (message: string): never => {
        context.addIssue({ code: 'custom', message });
        return z.NEVER;
      };
      if (!DATA_URL.test(given)) return refuse('must be a base64 data URL, such as data:image/png;base64,…');
      const bytes = bytesOf(given);
      const tooHeavy = sizeFault(kind, bytes.length);
      if (tooHeavy) return refuse(tooHeavy);
      const format = formatOf(bytes);
      if (!format) return refuse('must be a PNG, JPEG or WebP picture (SVG is not taken: it can carry script)');
      if (Math.max(format.width, format.height) > pixels) {
        return refuse(`has ${format.width} by ${format.height} pixels, and may have ${pixels} a side at most`);
      }
      return `data:${format.mediaType};base64,${bytes.toString('base64')}`;
    });
}
