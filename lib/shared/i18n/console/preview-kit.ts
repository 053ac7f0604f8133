import type { BrandView } from '@/lib/shared/brand';
import type { Messages } from '../en/index';
import type { Locale } from '../languages';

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
