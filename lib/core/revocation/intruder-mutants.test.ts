// Weakens each cell of the revocation table in turn, and checks that the intruder model notices.

import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { REVOCATIONS } from '@/lib/tooling/testing/intruder-revocations';
import {
  faultsAfter,
  newIntruder,
  NO_CHANCE,
  readyOwner,
  STARTS,
  startWorld,
  takeEveryKind,
  takePendingCodes,
} from '@/lib/tooling/testing/intruder-scenario';
import { REVOKES } from './table';

const [OLD_COOKIE, NEW_COOKIE] = ['a copied cookie', 'a cookie copied just after its sign-in'];

const SCENARIOS = [
  ['a pairing', 'undo'],
  ['a phished login', 'undo, on an account with no email'],
  [NEW_COOKIE, 'signing the device out'],
  ['a phished login', 'signing the device out'],
  [OLD_COOKIE, 'signing out all others'],
  [OLD_COOKIE, 'signing out all others, just after signing in'],
  [NEW_COOKIE, 'a new password'],
  [OLD_COOKIE, 'a new password from an operator'],
  [OLD_COOKIE, 'securing the account'],
  [OLD_COOKIE, "securing it, with the intruder's sign-in methods ticked"],
  [OLD_COOKIE, 'securing it as an operator'],
  [OLD_COOKIE, 'securing it as an operator, with all but the apps ticked'],
  [OLD_COOKIE, 'recovery'],
  [OLD_COOKIE, 'recovery, with everything ticked'],
  [OLD_COOKIE, 'disabling'],
];

/** A rule needs a named session, a session that asks, or ticks. Where an action has no such thing, it equals `none` or `all`. */
const WEAKER_RULES = {
  undo: ['none'],
  sign_out_device: ['none'],
  sign_out_others: ['none', 'others', 'if_owner'],
  change_password: ['none', 'others', 'if_owner'],
  secure: ['none', 'others', 'if_owner', 'unkept'],
  recover: ['none', 'unkept'],
  sign_out_all: ['none'],
};

/** The mutants that leave an intruder nothing more, by the reason why. */
const EQUIVALENT = {
  'It ends with its session': `undo.cookie=none undo.app_token=none undo.pending_code=none
    sign_out_device.cookie=none sign_out_device.app_token=none sign_out_device.pending_code=none
    recover.cookie=none recover.cookie=unkept recover.app_token=none recover.app_token=unkept
    sign_out_all.cookie=none sign_out_all.app_token=none`,
  'No session that can still be undone may add one':
    'undo.password=none undo.provider=none undo.email=none undo.issued_link=none',
  'The new password overwrites it': `change_password.password=none change_password.password=others
    change_password.password=if_owner recover.password=none recover.password=unkept`,
  'It is never offered to be ticked': `secure.pending_code=unkept secure.verification_link=unkept secure.recovery_link=unkept
    secure.operators_link=unkept secure.issued_link=unkept recover.pending_code=unkept recover.verification_link=unkept
    recover.recovery_link=unkept recover.operators_link=unkept recover.issued_link=unkept`,
  'It names no session as its origin, so `others` takes all': `sign_out_others.cookie=others sign_out_others.pending_code=others
    sign_out_others.recovery_link=others change_password.cookie=others change_password.pending_code=others
    change_password.recovery_link=others secure.cookie=others secure.pending_code=others secure.recovery_link=others`,
  'One that the asking session issued goes as an issued link':
    'change_password.operators_link=others secure.operators_link=others',
  'The session that asks is always kept, so `others` spares no more':
    'secure.session=others secure.familiar_network=others',
  'A user who asks has re-authenticated, and an operator leaves no session':
    'change_password.cookie=if_owner change_password.app_token=if_owner',
  'A user who asks has re-authenticated, and an operator has no cookie to renew': 'secure.cookie=if_owner',
};

/** Gives the call that puts the database, the cookies and the holdings back as they are now. */
async function snapshot(it) {
  const { db } = it.services;
  const tables = [];
  for (const { name } of await db.introspection.getTables())
    tables.push([name, await db.selectFrom(name).selectAll().execute()]);
  const jars = [it.owner, ...it.devices].map((device) => [device, [...device.cookies]]);
  const { length } = it.holdings;
  return async () => {
    await db.transaction().execute(async (transaction) => {
      await sql`pragma defer_foreign_keys = on`.execute(transaction);
      for (const [name] of tables) await transaction.deleteFrom(name).execute();
      for (const [name, rows] of tables) if (rows.length > 0) await transaction.insertInto(name).values(rows).execute();
    });
    for (const [device, cookies] of jars) device.cookies = new Map(cookies);
    it.holdings.length = length;
  };
}

/** Plays a scenario up to its revocation. Gives the call that plays the rest, as often as wanted. */
async function prepare(world, start, revocation) {
  const it = await newIntruder(world, revocation, NO_CHANCE);
  it.first = await STARTS[start](it);
  expect(await readyOwner(it, revocation)).toBe(true);
  await takeEveryKind(it, revocation);
  const restore = await snapshot(it);
  return async (matters = () => true) => {
    await restore();
    // They are not in the database.
    if (matters('pending_code')) await takePendingCodes(it);
    return faultsAfter(it, revocation, await revocation.run(it), matters);
  };
}

async function withRule({ action, kind, rule }, work) {
  const original = REVOKES[action][kind];
  REVOKES[action][kind] = rule;
  try {
    return await work();
  } finally {
    REVOKES[action][kind] = original;
  }
}

function mutantsOf(action) {
  return Object.entries(REVOKES[action]).flatMap(([kind, original]) =>
    WEAKER_RULES[action]
      .filter((rule) => original !== 'none' && rule !== original)
      .map((rule) => ({ action, kind, rule })),
  );
}

test('the model notices every weaker cell, but for those that change nothing', { timeout: 240_000 }, async () => {
  const world = await startWorld();
  const survivors = new Set(Object.keys(REVOKES).flatMap(mutantsOf));
  for (const [start, name] of SCENARIOS) {
    const finish = await prepare(world, start, REVOCATIONS[name]);
    for (const mutant of [...survivors].filter(({ action }) => action === REVOCATIONS[name].action)) {
      const faults = await withRule(mutant, () => finish((kind) => kind === mutant.kind));
      if (faults.length > 0) survivors.delete(mutant);
    }
    // Last, so that it also shows that no fault came of playing it again.
    expect(await finish(), `${start}, then ${name}`).toEqual([]);
  }
  const named = Object.values(EQUIVALENT).flatMap((mutants) => mutants.split(/\s+/));
  expect([...survivors].map(({ action, kind, rule }) => `${action}.${kind}=${rule}`).sort()).toEqual(named.sort());
});
