import { useLocale } from 'use-intl';

/** Writes a time in the console's language and the browser's zone. */
export function useTime(): (time: string | null) => string {
  const language = useLocale().startsWith('zh') ? 'zh-CN' : 'en';
  return (time) => (time ? new Date(time).toLocaleString(language, { dateStyle: 'medium', timeStyle: 'short' }) : '');
}
