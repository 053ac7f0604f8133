import { loadSettings } from '@/lib/platform/settings/settings';
import { checkGroups } from './check-groups';
import { checkMail } from './check-mail';
import { checkPasskeys } from './check-passkeys';
import { checkPlaces } from './check-places';
import { checkSettings } from './check-settings';
import { checkStores } from './check-stores';
import { checkWayIn } from './check-way-in';
import { ok } from './findings';

export async function doctor(): Promise<void> {
  const settings = loadSettings();
  const findings = [
    ok('The settings are valid.'),
    ...checkSettings(settings, process.env.NODE_ENV === 'production'),
    ...(await checkStores(settings)),
    ...(await checkGroups(settings)),
    ...(await checkPasskeys(settings)),
    ...(await checkMail(settings)),
    ...checkPlaces(settings),
    ...(await checkWayIn(settings)),
  ];
  for (const { level, text } of findings) console.log(`${level.padEnd(4)}  ${text}`);
  if (findings.some(({ level }) => level === 'fail')) process.exitCode = 1;
}
