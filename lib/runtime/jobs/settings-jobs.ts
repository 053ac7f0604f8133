import { withdrawSetupLink } from '@/lib/core/links/setup-link';
import { revokeOnChangedRules } from '@/lib/core/oauth/tokens/revoke-on-lost-access';
import { maintainKeys } from '@/lib/core/signing-keys/key-store';
import { applyStored, resealStored } from '@/lib/platform/console-settings/stored-settings';
import type { Services } from '@/lib/platform/services/services';
import type { Config } from '@/lib/platform/settings/config-schema';
import type { Job } from './job';

const intervalMs = 1000;

/** These follow what other nodes change. The warnings about stored settings are logged now, and whenever one is new. */
export function settingsJobs({ log, settings }: Services): Job[] {
  let logged: string[] = [];
  const logWarnings = (): void => {
    const texts = settings.storedWarnings.map(({ text }) => text);
    for (const text of texts) if (!logged.includes(text)) log.warn(text);
    logged = texts;
  };
  logWarnings();

  // Set only after a success, so that a failure is tried again.
  let applied: Config | undefined;
  const applyAccessRules: Job['run'] = async (services, signal) => {
    const { config } = settings;
    if (config !== applied) await revokeOnChangedRules(services, signal);
    applied = config;
  };
  return [
    {
      name: 'Reading what the console stored',
      intervalMs,
      run: ({ db }) => applyStored(db, settings).then(logWarnings),
    },
    { name: "Sealing the console's secrets anew", intervalMs, delayMs: 0, run: ({ db }) => resealStored(db, settings) },
    { name: 'Withdrawing the setup link', intervalMs: 5000, run: withdrawSetupLink },
    { name: 'Applying "allow" to signed-in apps', intervalMs, delayMs: 0, run: applyAccessRules },
    { name: 'Maintaining the signing keys', intervalMs, run: maintainKeys },
  ];
}
