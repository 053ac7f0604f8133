import { EVERYONE } from '@/lib/platform/settings/group-names';
import type { Settings } from '@/lib/platform/settings/settings';
import { type Finding, warn } from './findings';
import { peek } from './peek';

/** A misspelt group locks people out with no other sign. */
export async function checkGroups(settings: Settings): Promise<Finding[]> {
  const { apps, providers, issuers } = settings.config;
  if (!apps.some(({ allow }) => allow)) return [];
  const stored = (await peek<{ name: string }>(settings, 'select distinct name from memberships')).map(
    ({ name }) => name,
  );
  const known = new Set([EVERYONE, ...stored, ...[...providers, ...issuers].flatMap(({ groups }) => groups)]);
  return apps.flatMap(({ client_id, allow = [] }) =>
    allow
      .filter((group) => !known.has(group))
      .map((group) =>
        warn(
          `${client_id} allows the unknown group "${group}": no account is in it, and no provider gives it. Check its spelling, or run "scanpass user set <name> --groups ${group}".`,
        ),
      ),
  );
}
