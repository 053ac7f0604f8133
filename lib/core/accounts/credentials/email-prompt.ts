import { findUser } from '@/lib/core/accounts/users';
import type { Services } from '@/lib/platform/services/services';
import { hasCredential } from './add-and-remove';

/** The account has none, mail can verify one, and its owner can make the sign-in that the mail's link asks for. */
export async function canAddEmail(services: Services, userId: string): Promise<boolean> {
  if (services.settings.SMTP_URL === undefined || (await findUser(services.db, userId))?.email) return false;
  return hasCredential(services, userId);
}

export async function shouldPromptForEmail(services: Services, userId: string, scope = ''): Promise<boolean> {
  return scope.split(' ').includes('email') && canAddEmail(services, userId);
}
