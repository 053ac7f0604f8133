import type { Messages } from './en';
import type { Locale } from './languages';

/** What `scanpass/languages/<tag>` exports: the words that the components of `scanpass/react` show. */
export interface LanguagePack {
  locale: Locale;
  messages: Pick<Messages, 'brand' | 'common' | 'errors' | 'login' | 'scene'>;
}

export function languagePack(locale: Locale, { brand, common, errors, login, scene }: Messages): LanguagePack {
  return { locale, messages: { brand, common, errors, login, scene } };
}
