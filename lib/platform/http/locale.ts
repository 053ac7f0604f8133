import Negotiator from 'negotiator';
import { LANGUAGE_COOKIE, type Locale } from '@/lib/shared/i18n/languages';
import { readCookie } from './cookies';
import type { HeaderReader } from './incoming';

export function supportedLocale(tag: string | undefined): Locale | undefined {
  const language = tag?.split('-')[0]?.toLowerCase();
  if (language === 'zh') return 'zh-CN';
  return language === 'en' ? language : undefined;
}

/** The language that was asked for or switched to, else the first one of `Accept-Language` that we have. */
export function preferredLocale(headers: HeaderReader, asked?: string): Locale | undefined {
  const accepted = new Negotiator({ headers: { 'accept-language': headers.get('accept-language') ?? '' } }).languages();
  return [asked, readCookie(headers, LANGUAGE_COOKIE), ...accepted].map(supportedLocale).find(Boolean);
}

export function localeOf(headers: HeaderReader, asked?: string): Locale {
  return preferredLocale(headers, asked) ?? 'en';
}
