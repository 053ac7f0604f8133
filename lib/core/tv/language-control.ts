import { type Html, html } from '@/lib/shared/html';
import { type Locale, OTHER_LANGUAGE } from '@/lib/shared/i18n/languages';

export function languageControl(locale: Locale): Html {
  const other = OTHER_LANGUAGE[locale];
  return html`<button type="button" class="button" id="language" lang="${other.locale}">${other.name}</button>`;
}
