import { expect, test } from 'vitest';
import { cookieStatusOf, cutOff, raise, use } from './cookie-rotation';

const GRACE_MS = 60_000;
const NEW = { generation: 1, graces: {}, lowest: 0, voidBelow: 0 };
const stamp = (generation, branch = 'a') => ({ generation, branch });

test('each generation gets a grace of its own, even when renewals come faster than it', () => {
  let state = NEW;
  for (const now of [0, 40_000]) {
    state = use(raise(state, stamp(state.generation), now, GRACE_MS), stamp(state.generation + 1), now + GRACE_MS);
  }
  expect([59_999, 60_000].map((now) => cookieStatusOf(state, stamp(1), now))).toEqual(['lingering', 'copied']);
  expect([99_999, 100_000].map((now) => cookieStatusOf(state, stamp(2), now))).toEqual(['lingering', 'copied']);
});

test('only the branch that renewed is owed the new generation, and for as long as that is unused', () => {
  const state = raise(NEW, stamp(1), 0, GRACE_MS);
  expect(cookieStatusOf(state, stamp(1), 1e9)).toBe('behind');
  expect([0, GRACE_MS].map((now) => cookieStatusOf(state, stamp(1, 'b'), now))).toEqual(['lingering', 'copied']);
});

test("after the owner's cut-off, earlier cookies are void and end nothing", () => {
  const state = cutOff(
    raise(NEW, stamp(1), 0, GRACE_MS),
    { stamp: stamp(2), isOwner: true, retryFrom: 'home' },
    0,
    GRACE_MS,
  );
  const standings = (state, address) =>
    [stamp(1), stamp(2, 'b'), stamp(2)].map((shown) => cookieStatusOf(state, shown, 1e9, address));
  expect(standings(state, 'home')).toEqual(['void', 'void', 'behind']);
  expect(standings(state, 'elsewhere')).toEqual(['void', 'void', 'void']);
  expect(standings(use(state, stamp(3), GRACE_MS), 'home')).toEqual(['void', 'void', 'void']);
});

test("after a cut-off that may be a thief's, an earlier cookie is refused, and after the grace exposes the copy", () => {
  const state = cutOff(NEW, { stamp: stamp(1), isOwner: false }, 0, GRACE_MS);
  expect([0, GRACE_MS].map((now) => cookieStatusOf(state, stamp(1), now))).toEqual(['void', 'copied']);
});

test('a cookie newer than a restored backup is accepted', () => {
  expect(cookieStatusOf(NEW, stamp(7), 0)).toBe('current');
  expect(use(NEW, stamp(7), GRACE_MS)).toMatchObject({ generation: 7 });
});
