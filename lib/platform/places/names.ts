import type { Locale } from '@/lib/shared/i18n/languages';
import type { Place } from './record';

const WITH_CITY: Record<Locale, (country: string, city: string) => string> = {
  en: (country, city) => `${city}, ${country}`,
  'zh-CN': (country, city) => `${country} ${city}`,
};

const countryNames: Partial<Record<Locale, Intl.DisplayNames>> = {};

/** Made on the server, because old phones lack `Intl.DisplayNames`. */
export function nameOf({ country, city }: Place, locale: Locale): string {
  countryNames[locale] ??= new Intl.DisplayNames(locale, { type: 'region' });
  const countryName = countryNames[locale].of(country) ?? country;
  return city === undefined || city === countryName ? countryName : WITH_CITY[locale](countryName, city);
}
