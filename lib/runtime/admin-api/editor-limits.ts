// What keeps an editor from taking over accounts. A scene sends users to its callback while they are signed in and trust
// the screen. A page of an editor's choosing could ask for their password, and Scanpass's own /confirm could have them
// approve the editor's login. A scene that stops asking would give a shared screen's account to whoever scans it.

import type { Fields } from '@/lib/platform/console-settings/sealed-fields';
import { store } from '@/lib/platform/console-settings/stored-settings';
import type { Database } from '@/lib/platform/db/tables';
import { allowedRedirect } from '@/lib/platform/http/redirects';
import type { Scene } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';
import { type Fault, fieldError } from '@/lib/shared/faults';
import { Problem } from '@/lib/shared/problem';

function appOrigins({ config, PUBLIC_URL }: Settings): string[] {
  const urls = config.apps.flatMap(({ origins, gate, redirect_uris }) => [...origins, ...gate, ...redirect_uris]);
  return [...new Set(urls.map((url) => new URL(url).origin))].filter(
    (origin) => origin !== 'null' && origin !== PUBLIC_URL,
  );
}

/** Where an admin has already agreed to send users. */
export function editorPlaces(settings: Settings): string[] {
  return ['/account', ...appOrigins(settings), ...settings.config.callbacks];
}

function editorMaySendTo(settings: Settings, callback: string): boolean {
  const url = URL.parse(callback, settings.PUBLIC_URL);
  if (url?.origin === settings.PUBLIC_URL) return url.pathname === '/account';
  const callbacks = [...appOrigins(settings), ...settings.config.callbacks];
  return allowedRedirect(callback, { PUBLIC_URL: settings.PUBLIC_URL, config: { callbacks } }) !== undefined;
}

function forAdmins(path: string, ...fault: Fault): Problem {
  const error = fieldError(path, ...fault);
  return new Problem('forbidden', `${path} ${error.message}.`, { field: path, errors: [error] });
}

/** A link that an admin has set may stay. */
export function requireEditorLink(settings: Settings, field: string, url: string | undefined, before?: Fields): void {
  if (url === undefined || url === before?.[field] || editorMaySendTo(settings, url)) return;
  throw forAdmins(field, 'admin_sets_link', { places: editorPlaces(settings) });
}

/** Screens go on asking for a scene by its name, so deleting it and making it anew must not lift what it had. */
export function keepFormerScene(transaction: Database, name: string, { sign_in, confirm }: Fields = {}): Promise<void> {
  return store(transaction, 'former_scenes', { name, value: { sign_in, confirm } });
}

async function formerScene(transaction: Database, name: string): Promise<Fields> {
  const row = await transaction
    .selectFrom('stored_settings')
    .select('value')
    .where((where) => where.and({ kind: 'former_scenes', name }))
    .executeTakeFirst();
  return JSON.parse(row?.value ?? '{}') as Fields;
}

export async function requireSameSafeguards(
  transaction: Database,
  name: string,
  scene: Scene,
  before?: Fields,
): Promise<void> {
  if (scene.sign_in === false) return;
  const { sign_in, confirm } = before ?? (await formerScene(transaction, name));
  if (sign_in === false) throw forAdmins('sign_in', 'admin_turns_on_sign_in');
  if (confirm && !scene.confirm) throw forAdmins('confirm', 'admin_turns_off');
}
