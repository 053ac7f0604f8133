import { appSchema } from '@/lib/platform/settings/config-schema';
import type { Settings } from '@/lib/platform/settings/settings';
import { isDeclared } from '@/lib/platform/stored/stored-settings';
import { peek } from './peek';

function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** A copy of the settings that also has the apps which the console stored, as a running node would see them. */
export async function withStoredApps(settings: Settings): Promise<Settings> {
  const rows = await peek<{ name: string; value: string }>(
    settings,
    "select name, value from stored_settings where kind = 'apps' order by name",
  );
  const stored = rows.flatMap(({ name, value }) => {
    const { data } = appSchema.safeParse(parsed(value));
    return data === undefined || isDeclared(settings, 'apps', name) ? [] : [{ ...data, secretIsHashed: true }];
  });
  return { ...settings, config: { ...settings.config, apps: [...settings.declared.apps, ...stored] } };
}
