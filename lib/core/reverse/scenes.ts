import type { Config, Scene } from '@/lib/platform/settings/config-schema';
import type { Locale } from '@/lib/shared/i18n/languages';
import { MESSAGES } from '@/lib/shared/i18n/messages';
import { Problem } from '@/lib/shared/problem';
import type { SceneView } from '@/lib/shared/wire';

const ACCOUNT_SCENE: Scene = {
  title: { en: MESSAGES.en.scene.accountTitle, 'zh-CN': MESSAGES['zh-CN'].scene.accountTitle },
  text: { en: MESSAGES.en.scene.accountText, 'zh-CN': MESSAGES['zh-CN'].scene.accountText },
  callback: '/account',
  confirm: false,
  menu: true,
};

/** The built-in scene comes first; one of the same name in scanpass.yaml takes its place. */
export function allScenes(config: Config): Map<string, Scene> {
  return new Map(Object.entries({ account: ACCOUNT_SCENE, ...config.scenes }));
}

export function requireScene(config: Config, name: string): Scene {
  const scene = allScenes(config).get(name);
  if (scene) return scene;
  const detail = `scene must be one of: ${[...allScenes(config).keys()].join(', ')}.`;
  throw new Problem('invalid_request', detail, { field: 'scene' });
}

function inLanguage(text: Scene['text'], locale: Locale): string | undefined {
  return typeof text === 'object' ? (text[locale] ?? Object.values(text)[0]) : text;
}

export function sceneView(name: string, { title, text }: Scene, locale: Locale): SceneView {
  return { name, title: inLanguage(title, locale) ?? name, text: inLanguage(text, locale) };
}

/** Adds to a URL's query, and leaves its own query and fragment byte for byte as they were. */
export function withParams(url: string, params: Record<string, string | number>): string {
  const [, path = '', query = '', fragment = ''] = /^([^?#]*)\??([^#]*)(.*)$/s.exec(url) ?? [];
  const fixed = Object.keys(params).find((name) => new URLSearchParams(query).has(name));
  if (fixed !== undefined) {
    throw new Problem('invalid_request', `params may not set "${fixed}": the callback fixes it.`, { field: 'params' });
  }
  const added = new URLSearchParams(Object.entries(params).map(([name, value]) => [name, String(value)])).toString();
  return added === '' ? url : `${path}?${query && `${query}&`}${added}${fragment}`;
}
