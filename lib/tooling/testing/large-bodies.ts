// Bodies made from a route's JSON Schema, to try its limits.

const formsOf = (schema) => (schema.anyOf ?? [schema]).flatMap((form) => (form.anyOf ? formsOf(form) : form));
const isOfType = ({ type }, wanted) => [type].flat().includes(wanted);

/** Every list, open object and text in it, with its `path` and the function that puts a value there. */
export function* placesIn(schema, path = [], wrap = (value) => value) {
  for (const form of formsOf(schema)) {
    const within = (key, inner, put) => placesIn(inner, [...path, key], (value) => wrap(put(value)));
    const isOpen = typeof form.additionalProperties === 'object';
    if (isOfType(form, 'string') && !form.enum) yield { path, wrap, kind: 'text', bound: form.maxLength };
    if (isOfType(form, 'array')) yield { path, wrap, kind: 'list', bound: form.maxItems };
    if (isOpen) yield { path, wrap, kind: 'object', bound: form.maxProperties };
    if (form.items) yield* within(0, form.items, (value) => [value]);
    if (isOpen) yield* within('en', form.additionalProperties, (value) => ({ en: value }));
    for (const [key, inner] of Object.entries(form.properties ?? {}))
      yield* within(key, inner, (value) => ({ [key]: value }));
  }
}

/** Their items are all of the wrong type. */
export const FILLERS = {
  text: (size) => 'a'.repeat(size),
  list: (size) => Array(size).fill(null),
  object: (size) => Object.fromEntries(Array.from({ length: size }, (_, index) => [index, null])),
};

/** One that is just over each bound. It has no `body` where the schema states none. */
export function bodiesOverBounds(schema) {
  return [...placesIn(schema)].map(({ path, wrap, kind, bound }) => ({
    field: path.join('.'),
    body: bound && wrap(FILLERS[kind](bound + 1)),
  }));
}
