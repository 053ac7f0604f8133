import type { Scene } from '@/lib/platform/settings/config-schema';
import type { SceneEntry } from '@/lib/runtime/admin-api/scenes';
import type { Translatable } from '@/lib/shared/in-language';

export type ByLanguage = Record<string, string | undefined>;

export interface SceneDraft extends Scene {
  name: string;
  title: ByLanguage;
  text: ByLanguage;
}

/** Text with no language is read by everyone, as English is by those who have none of their own. */
const byLanguage = (text: Translatable = {}): ByLanguage => (typeof text === 'string' ? { en: text } : text);

function written(texts: ByLanguage): ByLanguage | undefined {
  const entries = Object.entries(texts).filter(([, text]) => text?.trim());
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

const sharedFields = ({
  picture,
  callback = '',
  menu = true,
  start,
  end,
}: Partial<Scene>): Pick<Scene, 'picture' | 'callback' | 'menu' | 'start' | 'end'> => ({
  picture,
  callback,
  menu,
  start,
  end,
});

/** A new scene's `sign_in` is left open, for its author to choose. */
export function draftOf(entry?: SceneEntry): SceneDraft {
  const { name = '', title, text, result_from, confirm = false } = entry ?? {};
  const sign_in = entry && entry.sign_in !== false;
  return {
    ...sharedFields(entry ?? {}),
    name,
    title: byLanguage(title),
    text: byLanguage(text),
    sign_in,
    result_from,
    confirm,
  };
}

export function bodyOf(draft: SceneDraft): Partial<Scene> {
  const { title, text, sign_in, result_from, confirm } = draft;
  return {
    ...sharedFields(draft),
    title: written(title),
    text: written(text),
    ...(sign_in ? { result_from, confirm } : { sign_in }),
  };
}

/** As a `datetime-local` input has it. */
export function toLocalTime(moment: string | undefined): string {
  if (!moment) return '';
  const date = new Date(moment);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

export function fromLocalTime(local: string): string | undefined {
  return Number.isNaN(Date.parse(local)) ? undefined : new Date(local).toISOString();
}
