import { codeAt } from '@/components/shell/page-qr-code';
import { isSignUpOpen } from '@/lib/core/accounts/sign-up';
import { deviceOfScreen } from '@/lib/core/qr-login/logins';
import type { Login } from '@/lib/core/qr-login/protocol';
import type { RequestContext } from '@/lib/platform/http/context';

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
  const { settings } = context.services;
  return { device: deviceOfScreen(settings, login), path, signUpOpen: isSignUpOpen(settings) };
}
