import { z } from 'zod';
import { translatable } from './texts';
import { pathOrCallbackUrl } from './urls';

export const sceneName = z.string().regex(/^[\w-]+$/, 'may only have letters, digits, - and _');

export const sceneSchema = z.strictObject({
  title: translatable,
  text: translatable.optional(),
  callback: pathOrCallbackUrl,
  confirm: z.boolean().default(false),
  menu: z.boolean().default(true),
});
