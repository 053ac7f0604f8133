import { subscribe } from 'node:diagnostics_channel';
import { existsSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { initialEnv } from '@next/env';
import { hasServices } from '@/lib/platform/services/services';
import { loadSettings } from '@/lib/platform/settings/settings';
import { closedSignUpAdvice, firstAdminAdvice } from './banner';
import { exitWithFailure } from './exit';
import { startServices } from './open-services';
import { prepareRequest } from './prepare-request';

const NEXT_ENV_FILES = ['.env.local', '.env.production', '.env.production.local'];

/** Does under plain `next start` what our own server does before it starts Next. */
export async function attachToNext(): Promise<void> {
  if (hasServices()) return;
  subscribe('http.server.request.start', (message) =>
    prepareRequest((message as { request: IncomingMessage }).request),
  );
  try {
    const ignored = NEXT_ENV_FILES.find((name) => existsSync(name));
    if (ignored) throw new Error(`Scanpass does not read ${ignored}. Move its settings to .env.`);
    // Next has put its own reading of .env into process.env, with values cut at a #. Only the port is Next's to say.
    const services = await startServices(loadSettings({ ...(initialEnv ?? process.env), PORT: process.env.PORT }));
    const closed = closedSignUpAdvice(services.settings);
    if (closed) services.log.warn(closed);
    const advice = await firstAdminAdvice(services);
    if (advice) services.log.info(advice);
    // Next waits for open requests before it exits, and a stream never ends by itself.
    for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, () => services.openRequests.close());
  } catch (error) {
    exitWithFailure(error);
  }
}
