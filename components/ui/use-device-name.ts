import { useTranslations } from 'use-intl';

/** Device names are product names, the same in every language, but for the one that says "unknown". */
export function useDeviceName(): (device: string) => string {
  const t = useTranslations('common');
  return (device) => (device === 'Unknown device' ? t('unknownDevice') : device);
}
