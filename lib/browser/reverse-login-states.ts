// How each state of a reverse login looks, for every page that draws one.

import type { SceneResult } from '@/lib/shared/api-types';
import type { StateIcon } from '@/lib/shared/icons';
import { LOGIN_ICONS } from './login-states';
import { type ApiError } from './request';
import type { HandoverAction, HandoverState } from './reverse-login';
import { closedMessage } from './scene-window';

type Phase = HandoverState['phase'];

const ICONS: Record<Exclude<Phase, 'waiting' | 'public'>, StateIcon> = {
  ...LOGIN_ICONS,
  requested: { name: 'phone' },
  approved: { name: 'spinner' },
  redeemed: LOGIN_ICONS.done,
  revoked: { name: 'lock' },
};

export function reverseLoginIcon(state: Exclude<HandoverState, { code: unknown }>): StateIcon {
  if (closedMessage(state) || ('noResult' in state && state.noResult)) return { name: 'clock' };
  if (state.phase === 'requested' && state.otherCountry) return ICONS.failed;
  if (state.phase !== 'redeemed' || !state.awaitsResult) return ICONS[state.phase];
  return state.result ? ICONS.failed : ICONS.requested;
}

type Message =
  | Phase
  | 'kept'
  | 'tooFar'
  | 'awaiting'
  | 'resultDone'
  | 'resultFailed'
  | 'noResult'
  | 'abroad'
  | 'unknown'
  | 'refused'
  | 'wasSignedOut';

function failureMessage({ code, field }: ApiError): Message {
  if (code === 'unauthenticated' || code === 'sign_in_required' || code === 'check_required') return 'failed';
  return field === 'scene' ? 'unknown' : 'refused';
}

export function reverseLoginMessage(state: HandoverState): Message {
  if (state.phase === 'waiting' && state.tooFar) return 'tooFar';
  if (state.phase === 'requested' && state.otherCountry) return 'abroad';
  if (state.phase === 'revoked' && state.takenBack?.signed_out === false) return 'wasSignedOut';
  if (state.phase === 'failed') return failureMessage(state.error);
  if ('noResult' in state && state.noResult) return 'noResult';
  if (state.phase !== 'redeemed') return state.phase;
  if (state.result) return state.result.outcome === 'done' ? 'resultDone' : 'resultFailed';
  if (state.awaitsResult) return 'awaiting';
  return state.keptSession ? 'kept' : state.phase;
}

export const resultOf = (state: HandoverState): SceneResult | undefined =>
  state.phase === 'redeemed' ? state.result : undefined;

/** A remote control's OK presses the first button. That is the harmless one, unless the risk is low. */
export function reverseLoginActions(state: HandoverState): HandoverAction[] {
  switch (state.phase) {
    case 'requested':
      return state.lowRisk ? ['approve', 'cancel'] : ['cancel', 'approve'];
    case 'redeemed':
      return [
        ...(state.awaitsResult || state.noResult || (state.tooLateToUndo && !state.result)
          ? (['restart'] as const)
          : []),
        ...(state.keptSession || state.tooLateToUndo ? [] : (['revoke'] as const)),
      ];
    case 'expired':
    case 'cancelled':
    case 'revoked':
      return ['restart'];
    default:
      return [];
  }
}
