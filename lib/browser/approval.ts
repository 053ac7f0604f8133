// The phone's side of a login, with no view of its own. It shows what the server says has happened, never what it asked for.

import type { LoginOutcome, Scan } from '@/lib/shared/api-types';
import { Lifetime } from './lifetime';
import { type ApiError, asApiError, request } from './request';
import { persist } from './retry';
import { untilVisibilityChanges, whenVisible } from './visibility';
import { HELD_POLL_TIMEOUT_MS } from './watcher';

// While a login can be undone, its screen may sign out, or another device may undo it.
const RECHECK_MS = 5000;

export interface Following {
  /** The code's route. */
  url: string;
  bearer?: () => string | Promise<string>;
  onOutcome: (outcome: LoginOutcome) => void;
}

const isUnderWay = ({ expires_in }: LoginOutcome): boolean => expires_in !== undefined;

/** Outlasts lost connections. Resolves once the login is no longer under way. */
export async function untilOutcome({ url, bearer, onOutcome }: Following, lifetime: Lifetime): Promise<LoginOutcome> {
  let after: string | undefined;
  const read = async (): Promise<LoginOutcome> => {
    const [query, timeoutMs] = after ? [`?after=${after}`, HELD_POLL_TIMEOUT_MS] : ['', undefined];
    return request('GET', `${url}/outcome${query}`, { bearer: await bearer?.(), lifetime, timeoutMs });
  };
  for (;;) {
    const outcome = await persist(lifetime, read, () => (after = undefined));
    if (!lifetime.ended) onOutcome(outcome);
    if (!isUnderWay(outcome)) return outcome;
    after = outcome.state;
  }
}

export type Answer = 'scan' | 'confirm' | 'cancel' | 'revoke';

export interface ApprovalHandle {
  /** Rejects if it got no answer, or was refused with the login left as it was. */
  answer: (verb: Answer, body?: object) => Promise<{ redirect?: string }>;
  stop: () => void;
}

const hasMovedOn = ({ code, state }: ApiError): boolean =>
  code === 'expired' ||
  code === 'wrong_number' ||
  state === 'cancelled' ||
  state === 'confirmed' ||
  state === 'claimed' ||
  code === 'already_scanned' ||
  (code === 'forbidden' && state !== undefined);

/** Follows a login until nothing more can become of it. `onRefused` means that this phone may no longer ask. */
export function startApproval(following: Following, onRefused: (error: ApiError) => void): ApprovalHandle {
  const lifetime = new Lifetime();
  let round = lifetime.child();
  const follow = async (): Promise<void> => {
    // An answer that is still on its way may be from before the phone's own last step.
    round.end();
    const own = (round = lifetime.child());
    try {
      while ((await untilOutcome(following, own)).undo_expires_in !== undefined) {
        const spell = untilVisibilityChanges(own);
        await spell.pause(RECHECK_MS).then(spell.end);
        await whenVisible(own);
      }
    } catch (error) {
      if (!own.ended) onRefused(asApiError(error));
    }
  };
  void follow();
  return {
    async answer(verb, body) {
      const send = async (sent: Answer): Promise<Partial<Scan> & { redirect?: string }> =>
        request('POST', `${following.url}/${sent}`, { body, bearer: await following.bearer?.() });
      const recover = async (error: ApiError): Promise<{ redirect?: string }> => {
        // A Confirm may have got through although its answer did not.
        if (verb === 'cancel' && hasMovedOn(error)) return send('revoke');
        if (verb === 'scan' || error.code !== 'wrong_state' || error.state !== 'waiting') throw error;
        // The tap has overtaken the scan. Digits appear only now, so whatever was typed must not spend their one try.
        const { needs_number } = await send('scan');
        return verb === 'confirm' && needs_number ? {} : send(verb);
      };
      try {
        return await send(verb).catch(recover);
      } catch (error) {
        if (hasMovedOn(asApiError(error))) return {};
        throw error;
      } finally {
        void follow();
      }
    },
    stop: lifetime.end,
  };
}
