import type { Messages } from '@/lib/shared/i18n/en';
import { BUILT_IN_LANGUAGES, type Language, type Locale } from '@/lib/shared/i18n/languages';
import { MESSAGES } from '@/lib/shared/i18n/messages';

/** The words of the users' pages and mails. */
export function messagesIn(locale: Locale): Messages {
  return locale === 'zh-CN' ? MESSAGES[locale] : MESSAGES.en;
}

/** What visitors can choose from. */
export function languages(): Language[] {
  return BUILT_IN_LANGUAGES;
}
