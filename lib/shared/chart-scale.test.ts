import { expect, test } from 'vitest';
import { columnsOf, ticksUpTo } from './chart-scale';

test.for([
  [0, [0, 1]],
  [3, [0, 1, 2, 3]],
  [5, [0, 2, 4, 6]],
  [21, [0, 10, 20, 30]],
  [400, [0, 100, 200, 300, 400]],
  [1_234_567, [0, 500_000, 1_000_000, 1_500_000]],
])('an axis up to %d has the ticks %j', ([highest, ticks]) => expect(ticksUpTo(highest)).toEqual(ticks));

test('a long range goes by weeks that end with its last day, and loses no day', () => {
  const days = Array.from({ length: 365 }, (_, index) => ({ day: String(index), shown: 1 }));
  const weeks = columnsOf(days);
  expect([weeks[0], weeks.at(-1)]).toMatchObject([
    { from: '0', to: '0', shown: 1 },
    { from: '358', to: '364', shown: 7 },
  ]);
  expect([weeks.length, columnsOf(days.slice(0, 90)).length]).toEqual([53, 90]);
});
