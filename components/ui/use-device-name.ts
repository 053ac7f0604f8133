import { useTranslations } from 'use-intl';
import { UNKNOWN_DEVICE } from '@/lib/shared/device-name';

export function useDeviceName(): (device: string) => string {
  const t = useTranslations('common');
  return (device) => (device === UNKNOWN_DEVICE ? t('unknownDevice') : device);
}
