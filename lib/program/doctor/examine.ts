import type { Settings } from '@/lib/platform/settings/settings';
import { checkGroups } from './check-groups';
import { checkMail } from './check-mail';
import { checkPasskeys } from './check-passkeys';
import { checkPlaces } from './check-places';
import { checkSettings } from './check-settings';
import { checkStores } from './check-stores';
import { checkWayIn } from './check-way-in';
import { type Examiner, type Finding, ok } from './findings';
import { withStoredApps } from './stored-apps';

/** Every check, in the order in which an operator should mend what they find. */
export async function examine(loaded: Settings, examiner: Examiner): Promise<Finding[]> {
  const settings = await withStoredApps(loaded);
  return [
    ok('The settings are valid.'),
    // The server sets NODE_ENV itself, also for a trial.
    ...checkSettings(settings, examiner === 'command' && process.env.NODE_ENV === 'production'),
    ...(await checkStores(settings)),
    ...(await checkGroups(settings)),
    ...(await checkPasskeys(settings)),
    ...(await checkMail(settings)),
    ...checkPlaces(settings),
    ...(await checkWayIn(settings, examiner)),
  ];
}
