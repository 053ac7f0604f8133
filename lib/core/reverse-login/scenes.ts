import { picturePaths } from '@/lib/platform/brand/pictures';
import { messagesIn } from '@/lib/platform/i18n/messages';
import type { Config, Scene } from '@/lib/platform/settings/config-schema';
import type { SceneStatus } from '@/lib/shared/admin-api-types';
import type { SceneView } from '@/lib/shared/api-types';
import type { Locale } from '@/lib/shared/i18n/languages';
import { inLanguage } from '@/lib/shared/in-language';
import { Problem } from '@/lib/shared/problem';

/** Its words are in the catalogs. */
const ACCOUNT_SCENE: Scene = { title: {}, callback: '/account', confirm: false, menu: true };

/** The built-in scene comes first; one of the same name in scanpass.yaml takes its place. */
export function allScenes(config: Config): Map<string, Scene> {
  return new Map(Object.entries({ account: ACCOUNT_SCENE, ...config.scenes }));
}

export function isPublicScene(config: Config, name: string | null | undefined): boolean {
  return allScenes(config).get(name ?? '')?.sign_in === false;
}

/** False for a name that is no scene too, so that a typing mistake does not turn a lobby's screen into a login page. */
export const signsIn = (config: Config, name: string): boolean =>
  allScenes(config).has(name) && !isPublicScene(config, name);

export function requireScene(config: Config, name: string): Scene {
  const scene = allScenes(config).get(name);
  if (scene) return scene;
  const detail = `scene must be one of: ${[...allScenes(config).keys()].join(', ')}.`;
  throw new Problem('invalid_request', detail, { field: 'scene' });
}

/** A scene is open from its start until just before its end. */
export function statusOf({ start, end }: Scene, now = Date.now()): SceneStatus {
  if (start !== undefined && now < Date.parse(start)) return 'upcoming';
  return end !== undefined && now >= Date.parse(end) ? 'over' : 'open';
}

export function requireOpenScene(config: Config, name: string): Scene {
  const scene = requireScene(config, name);
  const state = statusOf(scene);
  if (state === 'open') return scene;
  const when = state === 'upcoming' ? `does not start until ${scene.start}` : `ended at ${scene.end}`;
  throw new Problem('forbidden', `The scene "${name}" ${when}.`, { field: 'scene', state });
}

/** How long until one of these starts or ends. Undefined if none ever will. */
export function msUntilChange(scenes: Scene[], now = Date.now()): number | undefined {
  const waits = scenes
    .flatMap(({ start = '', end = '' }) => [Date.parse(start) - now, Date.parse(end) - now])
    .filter((wait) => wait > 0);
  return waits.length > 0 ? Math.min(...waits) : undefined;
}

/** `origin` goes before the picture's path, for a page on another site. */
export function sceneView(name: string, scene: Scene, locale: Locale, origin = ''): SceneView {
  if (scene === ACCOUNT_SCENE) {
    const { accountTitle, accountText } = messagesIn(locale).scene;
    return { name, title: accountTitle, text: accountText };
  }
  const { picture } = picturePaths(scene);
  return {
    name,
    title: inLanguage(scene.title, locale) ?? name,
    text: inLanguage(scene.text, locale),
    picture_url: picture && origin + picture,
  };
}

/** Adds to a URL's query, and leaves its own query and fragment byte for byte as they were. */
export function withParams(url: string, params: Record<string, string | number> | URLSearchParams): string {
  const pairs = params instanceof URLSearchParams ? [...params] : Object.entries(params);
  const [, path = '', query = '', fragment = ''] = /^([^?#]*)\??([^#]*)(.*)$/s.exec(url) ?? [];
  const fixed = pairs.find(([name]) => new URLSearchParams(query).has(name))?.[0];
  if (fixed !== undefined) {
    throw new Problem('invalid_request', `params may not set "${fixed}": the callback fixes it.`, { field: 'params' });
  }
  const added = new URLSearchParams(pairs.map(([name, value]) => [name, String(value)])).toString();
  return added === '' ? url : `${path}?${query && `${query}&`}${added}${fragment}`;
}
