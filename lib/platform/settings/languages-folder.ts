import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Locale } from '@/lib/shared/i18n/languages';
import { type LanguageFile, readLanguageFile } from './language-file';

export type LanguageFiles = ReadonlyMap<Locale, LanguageFile>;

/** With what editors and habit add, so that a file is refused and not silently passed over. */
const MEANT_AS_LANGUAGE = /^([^.]+)\.(ya?ml|ya?ml\.txt|json)$/i;

function tagOf(name: string): Locale | undefined {
  if (!/^[a-z]{2,3}([-_][a-z\d]{2,8})*$/i.test(name)) return undefined;
  try {
    return Intl.getCanonicalLocales(name.replaceAll('_', '-'))[0];
  } catch {
    return undefined;
  }
}

function namesIn(path: string, faults: string[]): string[] {
  try {
    return readdirSync(/* turbopackIgnore: true */ path).sort();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    faults.push(`LANGUAGES_DIR must be a folder that this user can read; ${path} is not (${code}).`);
    return [];
  }
}

export function readLanguagesFolder(home: string, named: string | undefined, faults: string[]): LanguageFiles {
  const folder = resolve(/* turbopackIgnore: true */ home, named ?? 'languages');
  const files = new Map<Locale, LanguageFile>();
  if (named === undefined && !existsSync(/* turbopackIgnore: true */ folder)) return files;
  for (const name of namesIn(folder, faults)) {
    const [, stem, ending = ''] = MEANT_AS_LANGUAGE.exec(name) ?? [];
    if (stem === undefined) continue;
    const [path, tag] = [join(/* turbopackIgnore: true */ folder, name), tagOf(stem)];
    if (!tag || !/^ya?ml$/i.test(ending)) {
      faults.push(`${path} must be named by a language tag and .yaml, such as en.yaml or pt-BR.yaml.`);
    } else if (/^zh(-Han[st])?$/.test(tag)) {
      faults.push(`${path} must be named zh-CN.yaml for Simplified Chinese, or zh-TW.yaml for Traditional.`);
    } else if (files.has(tag)) faults.push(`${path} is a second file for ${tag}. Keep one.`);
    else files.set(tag, readLanguageFile(path, faults));
  }
  return files;
}

// Not among the services, which commands do not open. Bundles share `globalThis`, but no module variable.
const IN_USE = Symbol.for('scanpass.languageFiles');
const shared = globalThis as { [IN_USE]?: LanguageFiles };

export function installLanguageFiles(files: LanguageFiles): void {
  shared[IN_USE] = files;
}

export function installedLanguageFiles(): LanguageFiles {
  return (shared[IN_USE] ??= new Map());
}
