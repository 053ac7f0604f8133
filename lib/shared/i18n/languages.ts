export type Locale = 'en' | 'zh-CN';

export const LANGUAGE_COOKIE = 'scanpass_lang';

/** What the switch offers, named in the language that it leads to. */
export const OTHER_LANGUAGE: Record<Locale, { locale: Locale; name: string }> = {
  en: { locale: 'zh-CN', name: '中文' },
  'zh-CN': { locale: 'en', name: 'English' },
};

export function rememberLanguage(locale: string): void {
  document.cookie = `${LANGUAGE_COOKIE}=${locale}; path=/; max-age=31536000; samesite=lax`;
}
