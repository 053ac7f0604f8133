import { z } from 'zod';
import { fault } from '@/lib/platform/base/schema-faults';
import { pictureSchema } from './picture-schema';
import { words } from './texts';
import { webUrl } from './urls';

const color = z
  .string(fault('not_color'))
  .trim()
  .regex(/^#([\da-fA-F]{3}){1,2}$/, fault('not_color'))
  .transform((hex) => (hex.length === 4 ? hex.replace(/\w/g, '$&$&') : hex).toLowerCase());

const link = webUrl.max(2000);

export const serviceBrandSchema = z.strictObject({
  name: words.max(60).refine((name) => !/\p{Cc}/u.test(name), fault('not_one_line')),
  color: color.optional(),
  logo: pictureSchema('logo').optional(),
  logo_dark: pictureSchema('logo_dark').optional(),
  hide_name: z.boolean().optional(),
  tv_background: pictureSchema('tv_background').optional(),
  terms_url: link.optional(),
  privacy_url: link.optional(),
});

/** An app's own may leave out anything, also the name. */
export const brandSchema = serviceBrandSchema.partial();

export type Brand = z.output<typeof brandSchema>;
