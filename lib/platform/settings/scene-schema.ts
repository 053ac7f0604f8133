import { z } from 'zod';
import { fault } from '@/lib/platform/base/schema-faults';
import { pictureSchema } from './picture-schema';
import { translatable, words } from './texts';
import { pathOrCallbackUrl } from './urls';

export const sceneName = z.string().regex(/^[\w-]+$/, fault('not_id', { marks: '_ -' }));

// The nodes' own time zones may differ, so a time must name one.
const isoMoment = z.union([
  z.iso.datetime({ offset: true }),
  z.iso.datetime({ offset: true, precision: z.TimePrecision.Minute }),
]);
const moment = z
  .string(fault('not_time'))
  .trim()
  // As people write it: with spaces, or with no colon in the zone.
  .overwrite((text) => text.replace(/^([\d-]{10}) /, '$1T').replace(/ ?([+-]\d\d):?(\d\d)$/, '$1:$2'))
  .refine((text) => isoMoment.safeParse(text).success, fault('not_time'))
  .describe('A time with its zone, as in RFC 3339');

export const sceneSchema = z
  .strictObject({
    title: translatable,
    text: translatable.optional(),
    picture: pictureSchema('picture').optional(),
    callback: pathOrCallbackUrl,
    sign_in: z.boolean().optional().describe('false makes a public scene'),
    result_from: words.optional().describe('The client_id of the app that reports the result'),
    confirm: z.boolean().default(false),
    menu: z.boolean().default(true),
    start: moment.optional(),
    end: moment.optional(),
  })
  .refine(({ start = '', end = '' }) => !(Date.parse(end) <= Date.parse(start)), {
    path: ['end'],
    error: fault('before_start'),
  })
  .refine(({ sign_in, confirm }) => sign_in !== false || !confirm, {
    path: ['confirm'],
    error: fault('not_in_public_scene'),
  })
  .refine(({ sign_in, result_from }) => sign_in !== false || result_from === undefined, {
    path: ['result_from'],
    error: fault('not_in_public_scene'),
  });
