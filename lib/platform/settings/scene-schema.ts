import { z } from 'zod';
import { pictureSchema } from './picture-schema';
import { translatable, words } from './texts';
import { pathOrCallbackUrl } from './urls';

export const sceneName = z.string().regex(/^[\w-]+$/, 'may only have letters, digits, - and _');

// The nodes' own time zones may differ, so a time must name one.
const A_MOMENT = 'must be a time with its zone, such as 2030-12-24T18:00+08:00 or 2030-12-24T10:00:00Z';
const isoMoment = z.union([
  z.iso.datetime({ offset: true }),
  z.iso.datetime({ offset: true, precision: z.TimePrecision.Minute }),
]);
const moment = z
  .string(A_MOMENT)
  .trim()
  // As people write it: with spaces, or with no colon in the zone.
  .overwrite((text) => text.replace(/^([\d-]{10}) /, '$1T').replace(/ ?([+-]\d\d):?(\d\d)$/, '$1:$2'))
  .refine((text) => isoMoment.safeParse(text).success, A_MOMENT)
  .describe('A time with its zone, as in RFC 3339');

const NOT_IN_PUBLIC = 'cannot be used with "sign_in: false", where the screen hears of no phone';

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
    error: 'must be later than start',
  })
  .refine(({ sign_in, confirm }) => sign_in !== false || !confirm, { path: ['confirm'], error: NOT_IN_PUBLIC })
  .refine(({ sign_in, result_from }) => sign_in !== false || result_from === undefined, {
    path: ['result_from'],
    error: NOT_IN_PUBLIC,
  });
