// What the admin API answers about scenes and the brand. Types only.

import type { EntrySource } from './admin-wire';
import type { BrandBody, BrandView } from './brand';
import type { Messages } from './i18n/en';
import type { Locale } from './i18n/languages';

export type Translatable = string | Record<string, string | undefined>;

export interface SceneBody {
  title: Translatable;
  text?: Translatable;
  picture?: string;
  callback: string;
  confirm: boolean;
  menu: boolean;
  start?: string;
  end?: string;
}

export type SceneStatus = 'upcoming' | 'open' | 'over';

export interface SceneEntry extends SceneBody, EntrySource {
  name: string;
  status: SceneStatus;
  /** The scene's own page. */
  link: string;
}

/** Empty while there is no brand. */
export type BrandEntry = BrandBody & Partial<EntrySource>;

/** What the console draws its previews from. */
export interface PreviewKit {
  locale: Locale;
  languages: { locale: string; name: string }[];
  words: Messages;
  brand: BrandView;
  public_url: string;
  /** It leads to the start page, and signs nobody in. */
  qr_image: string;
}
