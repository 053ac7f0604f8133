// A picture lives in the settings as a data URL, and is served under the hash of its content.

import { createHash } from 'node:crypto';
import type { Config } from '@/lib/platform/settings/config-schema';
import { PICTURE_LIMITS, type PictureKind } from '@/lib/shared/picture-limits';

export const PICTURES_PATH = '/api/brand/pictures/';

/** A brand or a scene. */
type Owner = Partial<Record<PictureKind, string>>;

// Settings are replaced and never changed in place, so each picture is hashed once.
const PATHS = new WeakMap<Owner, Owner>();
const BY_PATH = new WeakMap<Config, Map<string, string>>();
const KINDS = Object.keys(PICTURE_LIMITS) as PictureKind[];

export function mediaTypeOf(dataUrl: string): string {
  return dataUrl.slice('data:'.length, dataUrl.indexOf(';'));
}

function pathOf(dataUrl: string): string {
  const hash = createHash('sha256').update(dataUrl).digest('hex').slice(0, 32);
  return `${PICTURES_PATH}${hash}.${mediaTypeOf(dataUrl).slice('image/'.length)}`;
}

/** Where each picture that it has is served. */
export function picturePaths(owner: Owner): Owner {
  let paths = PATHS.get(owner);
  if (!paths) {
    paths = Object.fromEntries(KINDS.flatMap((kind) => (owner[kind] ? [[kind, pathOf(owner[kind])]] : [])));
    PATHS.set(owner, paths);
  }
  return paths;
}

/** The data URL of a picture that is in use. */
export function findPicture(config: Config, path: string): string | undefined {
  let pictures = BY_PATH.get(config);
  if (!pictures) {
    pictures = new Map();
    const owners: (Owner | undefined)[] = [config.brand, ...config.apps.map(({ brand }) => brand)];
    for (const owner of [...owners, ...(Object.values(config.scenes) as Owner[])]) {
      for (const kind of KINDS) if (owner?.[kind]) pictures.set(picturePaths(owner)[kind] ?? '', owner[kind]);
    }
    BY_PATH.set(config, pictures);
  }
  return pictures.get(path);
}
