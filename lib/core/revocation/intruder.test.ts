// An intruder gets in, does whatever the API offers, ends up with every kind of access, and has requests in flight while the owner
// revokes. Afterwards they may keep only what intruder-revocations.ts spares, and the owner must be able to sign in. FAULT_SEED
// draws other runs.

import { expect, test } from 'vitest';
import { findRoute, ROUTES } from '@/lib/runtime/routes/table';
import { groupBy } from '@/lib/shared/lists';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { skipSeconds } from '@/lib/tooling/testing/in-process';
import { ACTIONS, EXCUSED } from '@/lib/tooling/testing/intruder-actions';
import { REVOCATIONS } from '@/lib/tooling/testing/intruder-revocations';
import {
  A_WHILE,
  faultsAfter,
  mayKeep,
  newIntruder,
  readyOwner,
  STARTS,
  startWorld,
  takeEveryKind,
  takePendingCodes,
} from '@/lib/tooling/testing/intruder-scenario';
import { seeded } from '@/lib/tooling/testing/seeded';
import { KINDS } from './kinds';

const ROUNDS = 3;
const modelled = new Set(Object.values(ACTIONS).flatMap(({ routes }) => routes));

// OAuth's routes are named by their method and path.
const NAMES = new Map(Object.entries(ROUTES).map(([key, route]) => [route, key.split(' ').pop()]));

async function act(it, name) {
  const by = it.pickBrowser();
  if (!by) return;
  it.steps.push(it.phase === 'before' ? name : `${name} (in flight)`);
  await ACTIONS[name].run(it, by);
}

async function roam(it, mayWait) {
  for (let round = 0; round < ROUNDS; round++) {
    for (const name of it.random.shuffle(Object.keys(ACTIONS))) {
      skipSeconds(1);
      if (!ACTIONS[name].rare || it.random.below(6) === 0) await act(it, name);
    }
    if (!mayWait || it.random.below(3) > 0) continue;
    it.steps.push('wait');
    skipSeconds(A_WHILE);
    it.hasControl ||= it.gainsControlByWaiting;
  }
}

/** One request has sent only its headers, and another races the revocation. Neither takes anything from the owner. */
async function revokeInFlight(it, run) {
  const gaining = Object.keys(ACTIONS).filter((name) => !ACTIONS[name].rare && !/password|recover/.test(name));
  const { arrived, release } = it.holdNextBody();
  const slow = act(it, it.random.pick(gaining));
  await Promise.race([arrived, slow.then(release)]);
  it.phase = 'during';
  const revoke = async () => {
    for (let turns = it.random.below(8); turns > 0; turns--) await new Promise(setImmediate);
    const answer = await run(it);
    // As the page does, which puts the owner's new cookie into use.
    await it.owner.isSignedIn();
    return answer;
  };
  const [answer] = await Promise.all([revoke(), act(it, it.random.pick(gaining))]);
  it.phase = 'after';
  release();
  await slow;
  return answer;
}

/** Gives what went wrong. */
async function play(it, start, revocation) {
  it.first = await STARTS[start](it);
  if (revocation.action === 'undo' && !it.undo) return [];
  await roam(it, revocation.action !== 'undo');

  if (!(await readyOwner(it, revocation))) {
    if (!it.hasControl) return ['the owner was locked out'];
    it.steps.push('(the owner has to recover)');
    revocation = REVOCATIONS.recovery;
  }
  await takeEveryKind(it, revocation);
  await takePendingCodes(it);
  const lacking = Object.keys(KINDS).filter((kind) => !it.holdings.some((holding) => holding.kind === kind));
  expect(lacking).toEqual(revocation.without ?? []);

  // A race by what they may keep anyway would show nothing.
  for (const holding of it.holdings) holding.spent ||= mayKeep(it, revocation, holding);
  const answer = await revokeInFlight(it, revocation.run);
  // The intruder has signed that device out already.
  if (revocation.action === 'sign_out_device' && answer.status === 404) return [];
  return faultsAfter(it, revocation, answer);
}

/** Each start meets each action. An action's revocations take turns. */
function scenarios() {
  const byAction = groupBy(Object.keys(REVOCATIONS), (name) => REVOCATIONS[name].action);
  return [...byAction].flatMap(([action, names]) =>
    seeded(action)
      .shuffle(Object.keys(STARTS))
      .map((start, turn) => [start, names[turn % names.length]]),
  );
}

test('every route is modelled or excused', () => {
  const excused = Object.values(EXCUSED).flatMap((names) => names.split(/\s+/));
  expect([...modelled, ...excused].sort()).toEqual([...new Set(NAMES.values())].sort());
});

describeEachDatabase('an intruder', (fresh) => {
  test('keeps only what a revocation is meant to spare, and the owner can sign in', { timeout: 240_000 }, async () => {
    const world = await startWorld(await fresh());
    const succeeded = new Set();
    const onSuccess = (...call) => succeeded.add(NAMES.get(findRoute(...call).route));
    const faults = [];
    for (const [start, name] of scenarios()) {
      const it = await newIntruder(world, REVOCATIONS[name], seeded(`${start} ${name}`), onSuccess);
      const found = await play(it, start, REVOCATIONS[name]);
      if (found.length > 0) faults.push(`${start}, then ${name}: ${found.join('; ')}. Steps: ${it.steps.join(', ')}`);
    }
    expect(faults).toEqual([]);
    // Or an action that is always refused would test nothing.
    if (!process.env.FAULT_SEED) expect([...modelled].filter((name) => !succeeded.has(name))).toEqual([]);
  });
});
