import { createTranslator } from 'use-intl/core';
import { mediaTypeOf } from '@/lib/platform/brand/pictures';
import { messagesIn } from '@/lib/platform/i18n/messages';
import { bytesOf } from '@/lib/platform/settings/picture-schema';
import type { Settings } from '@/lib/platform/settings/settings';
import { buttonColors } from '@/lib/shared/accent';
import { legalLinks, showsName } from '@/lib/shared/brand';
import { html } from '@/lib/shared/html';
import type { Messages } from '@/lib/shared/i18n/en';
import { directionOf, type Locale } from '@/lib/shared/i18n/languages';
import { sendMail } from './smtp';

type SubjectOf<Key> = Key extends `${infer Name}Subject` ? Name : never;

export interface TemplatedMail {
  name: SubjectOf<keyof Messages['mail']>;
  to: string;
  locale: Locale;
  /** Where its one button leads, on this service. */
  path: string;
  values?: Record<string, string>;
  /** For the data behind a place that it names. */
  credits?: readonly { name: string; url: string }[];
}

// Mail programs drop stylesheets.
const STYLES = {
  page: 'max-width:28em;margin:0 auto;padding:24px;border-radius:16px;background:#fff;color:#14161c;font:16px/1.5 system-ui,sans-serif',
  button: 'display:inline-block;padding:12px 20px;border-radius:12px;font-weight:600;text-decoration:none',
  logo: 'height:32px;margin-right:8px;vertical-align:middle',
  smallPrint: 'font-size:14px;color:#6b7280;word-break:break-word',
};

const LOGO_ID = 'logo@mail';

/** Every mail has one shape: what happened, one link, and what to do if it was someone else. */
export function sendTemplate(
  settings: Settings,
  { name, to, locale, path, values, credits = [] }: TemplatedMail,
): Promise<void> {
  const t = createTranslator({ locale, messages: messagesIn(locale), namespace: 'mail' });
  const { brand = {} } = settings.config;
  const { host } = new URL(settings.PUBLIC_URL);
  const site = brand.name ? `${brand.name} (${host})` : host;
  const [subject, text, action, note] = (['Subject', 'Text', 'Action', 'Note'] as const).map((part) =>
    t(`${name}${part}`, { site, ...values }),
  );
  const link = settings.PUBLIC_URL + path;
  const { placesBy } = messagesIn(locale).common;
  const legal = legalLinks(brand, messagesIn(locale).brand);
  const colors = buttonColors(brand.color ?? '#2554d9');
  const button = `${STYLES.button};background:${colors.fill};color:${colors.text}`;
  const logo =
    brand.logo &&
    html`<img src="cid:${LOGO_ID}" alt="${showsName(brand) ? '' : brand.name}" height="32" style="${STYLES.logo}" />`;
  const page = html`<!doctype html>
    <html lang="${locale}" dir="${directionOf(locale)}">
      <body>
        <div style="${STYLES.page}">
          ${brand.name && html`<p style="font-weight:600">${logo}${showsName(brand) && brand.name}</p>`}
          <h1 style="font-size:22px">${subject}</h1>
          <p>${text}</p>
          <p><a href="${link}" style="${button}">${action}</a></p>
          <p style="${STYLES.smallPrint}">${note}</p>
          ${credits.map(({ name, url }) => html`<p style="${STYLES.smallPrint}">${placesBy} <a href="${url}">${name}</a></p>`)}
          ${legal.map(({ href, label }) => html`<a href="${href}" style="${STYLES.smallPrint};margin-right:16px">${label}</a> `)}
        </div>
      </body>
    </html>`;
  const paragraphs = [
    text,
    `${action}\n${link}`,
    note,
    ...credits.map(({ name, url }) => `${placesBy} ${name}, ${url}`),
    ...legal.map(({ href, label }) => `${label}\n${href}`),
  ];
  // The logo travels with the mail: a remote picture is blocked by many programs, and tells when the mail is read.
  const attachments = brand.logo
    ? [{ cid: LOGO_ID, content: bytesOf(brand.logo), contentType: mediaTypeOf(brand.logo) }]
    : undefined;
  return sendMail(settings, to, { subject, text: `${paragraphs.join('\n\n')}\n`, html: page.markup, attachments });
}
