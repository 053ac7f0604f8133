import type { gateWords as english } from '../en/gate';

export const gateWords: typeof english = {
  gate: {},
};
