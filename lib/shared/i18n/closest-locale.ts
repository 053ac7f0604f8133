import type { Locale } from './languages';

/** Chinese divides by script, which a region implies unless the tag names one. */
function chineseTags(subtags: string[]): string[] {
  const regional = subtags.filter((subtag) => subtag.length === 2).map((region) => `zh-${region}`);
  const isTraditionalRegion = subtags.some((subtag) => ['tw', 'hk', 'mo'].includes(subtag));
  const isTraditional = subtags.includes('hant') || (isTraditionalRegion && !subtags.includes('hans'));
  return [...(isTraditional === isTraditionalRegion ? regional : []), isTraditional ? 'zh-tw' : 'zh-cn'];
}

/** The tag itself, or else the nearest one that it is a variety of: `de` for `de-AT`, `zh-TW` for `zh-HK`. */
export function coveringLocale(tag: string, offered: readonly Locale[]): Locale | undefined {
  const parts = tag.toLowerCase().split(/[-_]/, 8);
  const [own = '', ...wider] = parts.map((_part, dropped) => parts.slice(0, parts.length - dropped).join('-'));
  for (const wanted of [own, ...(parts[0] === 'zh' ? chineseTags(parts.slice(1)) : []), ...wider]) {
    const found = offered.find((locale) => locale.toLowerCase() === wanted);
    if (found) return found;
  }
  return undefined;
}

/** Failing that, any variety of the same language: `pt-BR` serves `pt-PT` better than English does. */
export function closestLocale(tag: string, offered: readonly Locale[]): Locale | undefined {
  const prefix = `${tag.toLowerCase().split(/[-_]/, 1)[0]}-`;
  return coveringLocale(tag, offered) ?? offered.find((locale) => locale.startsWith(prefix));
}
