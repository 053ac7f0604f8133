/** A language tag, such as `en` or `pt-BR`. Operators add their own. */
export type Locale = string;

export interface Language {
  locale: Locale;
  /** In that language. */
  name: string;
}

export const LANGUAGE_COOKIE = 'scanpass_lang';

const RIGHT_TO_LEFT =
  /^(ar|ckb|dv|fa|he|ks|ps|sd|syr|ug|ur|yi)(?!-[a-z]{4}\b)\b|-(Adlm|Arab|Hebr|Nkoo|Rohg|Syrc|Thaa)\b/i;

/** For the `dir` attribute. A script in the tag outweighs the language's usual one. */
export function directionOf(locale: Locale): 'ltr' | 'rtl' {
  return RIGHT_TO_LEFT.test(locale) ? 'rtl' : 'ltr';
}

export function rememberLanguage(locale: Locale): void {
  document.cookie = `${LANGUAGE_COOKIE}=${locale}; path=/; max-age=31536000; samesite=lax`;
}
