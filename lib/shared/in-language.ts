export type Translatable = string | Record<string, string | undefined>;

const languageOf = (tag: string): string | undefined => tag.toLowerCase().split('-')[0];

/** `zh-HK` and `zh-Hant` are written as `zh-TW` is. */
const isTraditional = (tag: string): boolean => /^zh-(hant|tw|hk|mo)\b/i.test(tag);

/** The text for a reader: under their own tag, then their script, their language, English, and any. */
export function inLanguage(text: Translatable | undefined, locale: string): string | undefined {
  if (typeof text !== 'object') return text;
  const tags = Object.keys(text).filter((tag) => text[tag]);
  const kin = tags.filter((tag) => languageOf(tag) === languageOf(locale));
  const best =
    kin.find((tag) => tag.toLowerCase() === locale.toLowerCase()) ??
    kin.find((tag) => isTraditional(tag) === isTraditional(locale)) ??
    kin[0] ??
    tags.find((tag) => languageOf(tag) === 'en') ??
    tags[0];
  return best && text[best];
}
