import { codeAt } from '@/components/shell/page-qr-code';
import { isSignUpOpen } from '@/lib/core/accounts/sign-up';
import type { Login } from '@/lib/core/qr-login/protocol';
import type { RequestContext } from '@/lib/platform/http/context';
import { describeDevice } from '@/lib/platform/http/device';

export interface WaitingScreen {
  device: string;
  /** Its confirm page. */
  path: string;
  signUpOpen: boolean;
}

/** The screen whose login the visitor is on the way to approve. Signing in must work even if it cannot be read. */
export async function waitingScreen(context: RequestContext, path = ''): Promise<WaitingScreen | undefined> {
  if (!path.startsWith('/confirm/')) return undefined;
  const login = (await codeAt(context, path).catch(() => undefined)) as Login | undefined;
  if (login?.state !== 'waiting') return undefined;
  return { device: describeDevice(login.screen.userAgent), path, signUpOpen: isSignUpOpen(context.services.settings) };
}
