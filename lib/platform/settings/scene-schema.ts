import { z } from 'zod';
import { pictureSchema } from './picture-schema';
import { translatable } from './texts';
import { pathOrCallbackUrl } from './urls';

export const sceneName = z.string().regex(/^[\w-]+$/, 'may only have letters, digits, - and _');

// The nodes' own time zones may differ, so a time must name one.
const A_MOMENT = 'must be a time with its zone, such as 2030-12-24T18:00+08:00 or 2030-12-24T10:00:00Z';
const moment = z.union(
  [z.iso.datetime({ offset: true }), z.iso.datetime({ offset: true, precision: z.TimePrecision.Minute })],
  A_MOMENT,
);

export const sceneSchema = z
  .strictObject({
    title: translatable,
    text: translatable.optional(),
    picture: pictureSchema('picture').optional(),
    callback: pathOrCallbackUrl,
    confirm: z.boolean().default(false),
    menu: z.boolean().default(true),
    start: moment.optional(),
    end: moment.optional(),
  })
  .refine(({ start = '', end = '' }) => !(Date.parse(end) <= Date.parse(start)), {
    path: ['end'],
    error: 'must be later than start',
  });
