import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import type { Log } from '@/lib/platform/base/log';
import type { Settings } from '@/lib/platform/settings/settings';
import type { Locale } from '@/lib/shared/i18n/languages';
import { readBundled } from './bundled';
import { type Credit, creditsFor } from './credits';
import { readCustomDatabase } from './custom-database';
import type { Family } from './families';
import { type Mmdb, type Place, placeIn } from './record';

const COUNTRY_FIRST = /^(zh|ja|ko)\b/;

const countryNames: Partial<Record<Locale, Intl.DisplayNames>> = {};

/** Made on the server, because old phones lack `Intl.DisplayNames`. */
function nameOf({ country, city }: Place, locale: Locale): string {
  countryNames[locale] ??= new Intl.DisplayNames(locale, { type: 'region' });
  const countryName = countryNames[locale].of(country) ?? country;
  if (city === undefined || city === countryName) return countryName;
  return COUNTRY_FIRST.test(locale) ? `${countryName} ${city}` : `${city}, ${countryName}`;
}

export interface Located {
  place: Place;
  /** Ready to show, such as "Osaka, Japan". */
  name: string;
}

export interface Places {
  /** Never throws. Only public addresses have a place. */
  locate(address: string, locale: Locale): Located | undefined;
  /** Whom a page or mail that shows places must link to. Two, when the bundled data fills in for another maker's. */
  readonly credits: Credit[];
}

/** Reads GEOIP_FILE at once, so that a bad one stops start-up, and the bundled data only when it is needed. */
export function openPlaces({ GEOIP_FILE }: Pick<Settings, 'GEOIP_FILE'>, log: Pick<Log, 'error'>): Places {
  const own = GEOIP_FILE === undefined ? undefined : readCustomDatabase(GEOIP_FILE);
  const data: Partial<Record<Family, Mmdb>> = Object.fromEntries(
    own?.families.map((family) => [family, own.data]) ?? [],
  );
  const credits = creditsFor(own);
  let hasFailed = false;

  function find(text: string, locale: Locale): Place | undefined {
    if (!isIP(text) || !ipaddr.isValid(text)) return undefined;
    const address = ipaddr.process(text);
    if (address.range() !== 'unicast') return undefined;
    const family = address.kind();
    data[family] ??= readBundled(family);
    return placeIn(data[family].get(address.toString()), locale);
  }

  return {
    credits,
    locate(address, locale) {
      try {
        const place = find(address, locale);
        return place && { place, name: nameOf(place, locale) };
      } catch (err) {
        // A login goes on without its place.
        if (!hasFailed) log.error({ err }, 'The place data is damaged or missing. This is logged only once');
        hasFailed = true;
        return undefined;
      }
    },
  };
}
