import { useLocale } from 'use-intl';

/** For dates and numbers, which must be in the language of the console's words. */
export function useLanguage(): 'en' | 'zh-CN' {
  return useLocale().startsWith('zh') ? 'zh-CN' : 'en';
}
