import type { Messages } from '@/lib/shared/i18n/en';
import type { Locale } from '@/lib/shared/i18n/languages';
import { MESSAGES } from '@/lib/shared/i18n/messages';

/** The words of the users' pages and mails. */
export function messagesIn(locale: Locale): Messages {
  return MESSAGES[locale];
}
