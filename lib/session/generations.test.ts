import fc from 'fast-check';
import { expect, test } from 'vitest';
import { present, raise } from './generations';

const GRACE_MS = 60_000;

test('no pattern of renewals, lost replies and pauses signs out the one browser that holds the cookie', () => {
  const request = fc.record({ pauseMs: fc.nat(10 * GRACE_MS), due: fc.boolean(), replyLost: fc.boolean() });
  const property = fc.property(fc.array(request, { maxLength: 40, size: 'max' }), (requests) => {
    let [state, cookie, now] = [{ generation: 1, graces: {} }, 1, 0];
    for (const { pauseMs, due, replyLost } of requests) {
      now += pauseMs;
      state = present(state, cookie, now, GRACE_MS);
      expect(state).not.toBe('reused');
      if (due && cookie === state.generation) state = raise(state, now);
      if (!replyLost) cookie = state.generation;
    }
  });
  fc.assert(property, { seed: 6600, numRuns: 2000 });
});

test('each generation gets a grace of its own, even when renewals come faster than it', () => {
  let state = { generation: 1, graces: {} };
  for (const now of [0, 40_000]) state = present(raise(state, now), state.generation + 1, now, GRACE_MS);
  expect(present(state, 1, 59_999, GRACE_MS)).toBe(state);
  expect(present(state, 1, 60_000, GRACE_MS)).toBe('reused');
  expect(present(state, 2, 99_999, GRACE_MS)).toBe(state);
  expect(present(state, 2, 100_000, GRACE_MS)).toBe('reused');
});

test('a cookie newer than a restored backup is accepted', () => {
  expect(present({ generation: 2, graces: { 1: null } }, 7, 0, GRACE_MS)).toMatchObject({ generation: 7 });
});
