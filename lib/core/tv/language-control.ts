import { type Html, html } from '@/lib/shared/html';
import { type Locale, otherLanguage } from '@/lib/shared/i18n/languages';

export function languageControl(locale: Locale): Html {
  const other = otherLanguage(locale);
  return html`<button type="button" class="button" id="language" lang="${other.locale}">${other.name}</button>`;
}
