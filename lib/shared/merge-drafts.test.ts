import fc from 'fast-check';
import { expect, test } from 'vitest';
import { COMMA_LIST, merge } from './merge-drafts';

const NAMES = ['admin', 'staff', 'ops', 'kids', '编辑'];
const three = (one) => fc.tuple(one, one, one);
const lists = three(fc.shuffledSubarray(NAMES));
const textsOf = (sides) => sides.map((items) => items.join(', '));
const holds = (arbitrary, check) => fc.assert(fc.property(arbitrary, check), { seed: 3, numRuns: 500 });

test('an item is in a merged list as whoever changed it left it', () => {
  holds(lists, ([base, ours, theirs]) => {
    const expected = NAMES.filter((name) =>
      (ours.includes(name) === base.includes(name) ? theirs : ours).includes(name),
    );
    const [asArray, asText] = [merge(base, ours, theirs), merge(...textsOf([base, ours, theirs]), COMMA_LIST)];
    expect(asArray.value.toSorted()).toEqual(expected.toSorted());
    expect(COMMA_LIST.split(asText.value).toSorted()).toEqual(expected.toSorted());
    expect([asArray.clashes, asText.clashes]).toEqual([false, false]);
  });
});

test('a key has the value of whoever changed it, and ours in a clash', () => {
  const languages = ['en', 'de', 'zh-CN'];
  const map = fc.dictionary(fc.constantFrom(...languages), fc.constantFrom('', 'a', 'b', 'c'));
  holds(three(map), (sides) => {
    const { value, clashes } = merge(...sides);
    const rows = languages.map((language) => sides.map((side) => side[language] ?? ''));
    expect(languages.map((language) => value[language] ?? '')).toEqual(
      rows.map(([base, ours, theirs]) => (ours === base ? theirs : ours)),
    );
    expect(clashes).toBe(rows.some((row) => new Set(row).size === 3));
  });
});

test('a list that lets everyone in when empty is empty only if someone emptied it', () => {
  const format = { ...COMMA_LIST, emptyMeansAll: true };
  holds(lists, (sides) => {
    const [base, ours, theirs] = textsOf(sides);
    if (merge(base, ours, theirs, format).value === '') expect(ours === base ? theirs : ours).toBe('');
  });
  expect(merge('admin, ops', 'admin', 'ops', format)).toEqual({ value: 'admin', clashes: true });
  expect(merge('', 'admin', 'ops', format)).toEqual({ value: 'ops, admin', clashes: false });
});

test('a map that both add is merged, and one that is removed and changed is a clash', () => {
  expect(merge(undefined, { name: 'A' }, { color: '#000' })).toEqual({
    value: { name: 'A', color: '#000' },
    clashes: false,
  });
  expect(merge({ name: 'A' }, undefined, { name: 'B' })).toEqual({ value: undefined, clashes: true });
});
