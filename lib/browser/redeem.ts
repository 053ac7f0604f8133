import type { PhoneView } from '@/lib/shared/api-types';
import type { Lifetime } from './lifetime';
import { ApiError, request } from './request';
import { persist } from './retry';

const ASK_AGAIN_MS = 700;

type Redeemed = { redirect: string } | { phone: PhoneView };

interface Redeeming {
  /** The code's route. */
  url: string;
  body: { callback?: string; phone_token?: string };
  /** Called once if the screen has to approve this phone first. */
  onWaiting?: (phone: PhoneView) => void;
  /** The screen has been asked already. */
  isWaiting?: boolean;
}

/** The phone's side of a reverse login. Only a first request that gets no answer fails: it is safe to call again. */
export async function redeem({ url, body, onWaiting, isWaiting }: Redeeming, lifetime: Lifetime): Promise<string> {
  const ask = (): Promise<Redeemed> => request('POST', `${url}/redeem`, { body, lifetime });
  const keepAsking = (): Promise<Redeemed> => persist(lifetime, ask, () => undefined);
  let answer = await (isWaiting ? keepAsking() : ask());
  if ('phone' in answer) onWaiting?.(answer.phone);
  while ('phone' in answer) {
    await lifetime.pause(ASK_AGAIN_MS);
    if (lifetime.ended) throw new ApiError();
    answer = await keepAsking();
  }
  return answer.redirect;
}
