import { join } from '@/lib/core/groups/groups';
import { bearer } from './device';
import { startWithApps } from './oauth';

export const ADMIN_TOKEN = 'the-token-of-a-program';

/** Scanpass in this process, with a `program` that has ADMIN_TOKEN. `newAdmin` gives a browser that may do the same. */
export async function startForOperators(settings = {}, folder = undefined) {
  const started = await startWithApps({ ADMIN_TOKEN, ...settings }, folder);
  const newAdmin = async () => {
    const admin = await started.device().signUp();
    await join(started.services.db, admin.user.id, ['admin']);
    return admin;
  };
  return { ...started, newAdmin, program: started.device('127.0.0.1', bearer(ADMIN_TOKEN)) };
}
