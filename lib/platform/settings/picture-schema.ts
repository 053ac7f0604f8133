import { z } from 'zod';
import { fault } from '@/lib/platform/base/schema-faults';
import type { Fault } from '@/lib/shared/faults';
import { PICTURE_LIMITS, type PictureKind } from '@/lib/shared/picture-limits';
import { formatOf } from './picture-format';

const DATA_URL = /^data:[\w/+.-]*;base64,[A-Za-z\d+/]*={0,2}$/;

export function bytesOf(dataUrl: string): Buffer {
  return Buffer.from(dataUrl.slice(dataUrl.indexOf(',') + 1), 'base64');
}

export function sizeFault(kind: PictureKind, bytes: number): Fault | undefined {
  const limit = PICTURE_LIMITS[kind].bytes;
  return bytes > limit ? ['picture_too_heavy', { kib: Math.ceil(bytes / 1024), maximum: limit / 1024 }] : undefined;
}

/** A data URL. It comes out with the type that its content has, whichever it claimed. */
export function pictureSchema(kind: PictureKind): z.ZodType<string, string> {
  const { bytes: maxBytes, pixels } = PICTURE_LIMITS[kind];
  return z
    .string()
    .describe(`A base64 data URL of a PNG, JPEG or WebP picture: at most ${maxBytes / 1024} KiB, ${pixels} px a side`)
    .transform((given, context) => {
      const refuse = (...named: Fault): never => {
        context.addIssue(fault(...named));
        return z.NEVER;
      };
      if (!DATA_URL.test(given)) return refuse('not_data_url');
      const bytes = bytesOf(given);
      const tooHeavy = sizeFault(kind, bytes.length);
      if (tooHeavy) return refuse(...tooHeavy);
      const format = formatOf(bytes);
      if (!format) return refuse('not_picture');
      if (Math.max(format.width, format.height) > pixels) {
        return refuse('picture_too_large', { width: format.width, height: format.height, maximum: pixels });
      }
      return `data:${format.mediaType};base64,${bytes.toString('base64')}`;
    });
}
