import { z } from 'zod';
import { fault } from '@/lib/platform/base/schema-faults';

/** In `allow`, it stands for every account. Nobody is a member of it. */
export const EVERYONE = 'everyone';

// No comma, colon or space, so that a list of them is safe in a header, and none looks like an identity source's id.
const allowedName = z.union([z.string(), z.int().transform(String)], fault('not_group')).pipe(
  z
    .string()
    .normalize('NFC')
    .regex(/^[\p{L}\p{N}][\p{L}\p{M}\p{N}._-]{0,63}$/u, fault('not_group')),
);

const MAX_GROUPS = 50;

export const groupList = z
  .array(allowedName.refine((name) => name !== EVERYONE, fault('reserved_group')))
  .max(MAX_GROUPS);

export const allowList = z.array(allowedName, fault('no_groups')).min(1, fault('no_groups'));
