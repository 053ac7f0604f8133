import { useTranslations } from 'use-intl';
import { UNKNOWN_DEVICE } from '@/lib/shared/device-name';

export function useDeviceName(): (device: string) => string {
  const t = useTranslations('common');
  return (device) => (device === UNKNOWN_DEVICE ? t('unknownDevice') : device);
}

/** "Chrome on Windows, in Japan". */
export function useDeviceLabel(): (device: string, place?: string) => string {
  const t = useTranslations('common');
  const deviceName = useDeviceName();
  return (device, place) => {
    const [browser = '', system] = device.split(' · ');
    const texts = system ? t('deviceOn', { browser, system }) : deviceName(device);
    return place ? t('deviceIn', { device: texts, place }) : texts;
  };
}

/** "Shop · Chrome on Windows". A device that is named after its app says so once. */
export function withApp(app: string | null | undefined, device: string | undefined, label: string): string {
  return app && app !== device ? `${app} · ${label}` : label;
}
