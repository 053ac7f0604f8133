import { z } from 'zod';
import { words } from './texts';

export const brandSchema = z.strictObject({ name: words });

export type Brand = z.output<typeof brandSchema>;
