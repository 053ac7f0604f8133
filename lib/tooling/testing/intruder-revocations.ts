// Each way to shut an intruder out, and what it may leave them. This is the intent that the product's revocation table is tested
// against, so it must never be read from that table.

import { hashPassword } from '@/lib/core/accounts/passwords';
import { BY_COMMAND } from '@/lib/core/audit/audit';
import { createRecovery } from '@/lib/core/recovery/links';
import { resetPassword } from '@/lib/core/user-admin/operations';
import { PASSWORD } from './device';
import { tokenIn } from './intruder-actions';

export const HOME = '198.51.100.7';
const NEW_PASSWORD = 'one that only the owner knows';

/** The email counts, since it recovers the account. */
const SIGN_IN_METHODS = ['password', 'passkey', 'provider', 'email'];
const BUT_THE_PASSWORD = ['passkey', 'provider', 'email'];

const only = (kinds) => (holding) => kinds.includes(holding.kind);
const NOTHING = only([]);

/** Whether it came from the intruder's first session, or from one that this let in by steps that each `counts`. */
function cameOfFirst({ from }, it, counts = () => true) {
  if (from === it.first.id) return true;
  const session = it.holdings.find(({ kind, id }) => kind === 'session' && id === from);
  return session !== undefined && counts(session) && cameOfFirst({ from: session.parent }, it, counts);
}

const byPassword = (password) => (it, browser) =>
  browser.post('/api/session', { username: it.owner.username, password });
export const byOldPassword = byPassword(PASSWORD);
const byNewPassword = byPassword(NEW_PASSWORD);
const byPasskey = (it, browser) => it.ownersKey.signIn(browser);

async function idsOf(it, isTicked) {
  return (await it.asOperator('GET', '/access')).body.items.filter((item) => isTicked(it, item)).map(({ id }) => id);
}
const isOwners = (it, { id, kind }) => kind !== 'password' && it.ownersItems.includes(id);

const UNDO = {
  action: 'undo',
  run: (it) => it.undo(),
  spares: (holding, it) => !cameOfFirst(holding, it),
};

// A thief can do it too, so it leaves the owner's ways back in. It takes nothing that the device which asks has issued.
const signingOutOthers = (needs, waysBack) => ({
  action: 'sign_out_others',
  needs,
  run: (it) => it.owner.delete('/api/sessions'),
  spares: ({ kind, from }, it) =>
    [...SIGN_IN_METHODS, ...waysBack].includes(kind) || (kind === 'issued_link' && from === it.askerId),
});

const securing = (mistakes) => ({
  action: 'secure',
  needs: 'new session',
  before: byPasskey,
  after: byPasskey,
  async run(it) {
    const keep = await idsOf(it, (_it, item) => isOwners(it, item) || mistakes.includes(item.kind));
    return it.owner.post('/api/account/secure', { keep });
  },
  spares: only(mistakes),
});

const securingAsOperator = (isTicked, spares) => ({
  action: 'secure',
  needs: 'sign-in',
  before: byPasskey,
  after: byPasskey,
  run: async (it) => it.asOperator('POST', '/secure', { keep: await idsOf(it, isTicked) }),
  spares,
});

const recovering = (isTicked, spares) => ({
  action: 'recover',
  after: byNewPassword,
  async run(it) {
    // Not by the admin API, which would revoke the intruder's links itself.
    const token = it.hasControl ? tokenIn(await createRecovery(it.services.db, it.owner.user.id)) : it.earlyLink;
    const keep = await idsOf(it, isTicked);
    return it.deviceAt(HOME).post('/api/recovery/redeem', { token, password: NEW_PASSWORD, keep });
  },
  spares,
});

/**
 * The intruder may keep what one `spares`, and nothing else. `needs` is that the owner can sign in, or asks from a session, or
 * from a new one. They sign in `before` and `after` it, by default with their old password. The account is `without` some kinds.
 */
export const REVOCATIONS = {
  undo: UNDO,
  // Only there may a screen ask for a verification link.
  'undo, on an account with no email': { ...UNDO, without: ['email', 'recovery_link'] },

  'signing the device out': {
    action: 'sign_out_device',
    needs: 'new session',
    run: (it) => it.owner.delete(`/api/sessions/${it.first.id}`),
    // The screens that it approved stay, but not the phones that it signed in.
    spares: (holding, it) =>
      [...SIGN_IN_METHODS, 'recovery_link'].includes(holding.kind) ||
      !cameOfFirst(holding, it, ({ via }) => via === 'reverse'),
  },

  'signing out all others': signingOutOthers('session', ['operators_link', 'recovery_link']),
  'signing out all others, just after signing in': signingOutOthers('new session', ['operators_link']),

  'a new password': {
    action: 'change_password',
    needs: 'session',
    after: byNewPassword,
    run: (it) => it.owner.post('/api/account/password', { current_password: PASSWORD, new_password: NEW_PASSWORD }),
    spares: only(BUT_THE_PASSWORD),
  },
  'a new password from an operator': {
    action: 'change_password',
    after: byNewPassword,
    // Only a command does it.
    async run({ services, owner }) {
      await resetPassword(services, BY_COMMAND, owner.user, await hashPassword(NEW_PASSWORD));
      return { status: 200 };
    },
    spares: only(BUT_THE_PASSWORD),
  },

  'securing the account': securing([]),
  "securing it, with the intruder's sign-in methods ticked": securing(BUT_THE_PASSWORD),
  // The console's own ticks, but for the password, which may be known.
  'securing it as an operator': securingAsOperator(
    (it, item) => isOwners(it, item) || (!item.is_new && item.kind !== 'password'),
    NOTHING,
  ),
  // An app on a TV is listed as a device.
  'securing it as an operator, with all but the apps ticked': securingAsOperator(
    (_it, { kind }) => kind !== 'app',
    ({ kind, app }) =>
      [...SIGN_IN_METHODS, 'session', 'cookie', 'familiar_network'].includes(kind) || app?.declaration.device_grant,
  ),

  recovery: recovering(isOwners, NOTHING),
  'recovery, with everything ticked': recovering(() => true, only(['provider', 'email'])),

  disabling: {
    action: 'sign_out_all',
    needs: 'sign-in',
    async run(it) {
      await it.asOperator('PATCH', '', { disabled: true });
      return it.asOperator('PATCH', '', { disabled: false });
    },
    spares: only(SIGN_IN_METHODS),
  },
};
