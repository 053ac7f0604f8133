// Between zod's issues and our faults.

import type { z } from 'zod';
import { type Fault, type FieldError, fieldError } from '@/lib/shared/faults';

/** Goes where zod takes a message, since that is all that every check hands on to its issue. */
export const fault = (...named: Fault): string => JSON.stringify(named);

const WRONG_TYPES: Record<string, Fault> = {
  string: ['not_text'],
  number: ['not_number'],
  int: ['not_integer'],
  boolean: ['not_boolean'],
  array: ['not_list'],
  object: ['not_object'],
  record: ['not_object'],
};

function faultOf(issue: z.core.$ZodIssue): Fault {
  switch (issue.code) {
    case 'invalid_type':
      return issue.input === undefined ? ['required'] : (WRONG_TYPES[issue.expected] ?? ['invalid']);
    case 'invalid_value':
      return ['not_one_of', { values: issue.values.map(String) }];
    case 'unrecognized_keys':
      return ['unknown_keys', { keys: issue.keys }];
    case 'too_big': {
      const maximum = Number(issue.maximum);
      if (issue.origin === 'array') return ['too_many', { maximum }];
      return issue.origin === 'string' ? ['too_long', { maximum }] : ['too_big', { maximum }];
    }
    case 'too_small': {
      const minimum = Number(issue.minimum);
      if (['number', 'int'].includes(issue.origin)) return ['too_small', { minimum }];
      if (minimum === 1) return ['empty'];
      return issue.origin === 'string' ? ['too_short', { minimum }] : ['invalid'];
    }
    default:
      return ['invalid'];
  }
}

/** Parse with these for `errorOf`. An issue then has a message only if its schema gave one. */
export const FOR_FAULTS = { error: () => '', reportInput: true };

export function errorOf(issue: z.core.$ZodIssue): FieldError {
  const path = issue.path.join('.');
  if (issue.code === 'invalid_key' && issue.issues[0]) return { ...errorOf(issue.issues[0]), path };
  if (issue.message.startsWith('["')) return fieldError(path, ...(JSON.parse(issue.message) as Fault));
  const error = fieldError(path, ...faultOf(issue));
  return { ...error, message: issue.message || error.message };
}
