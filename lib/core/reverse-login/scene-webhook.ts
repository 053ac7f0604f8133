// A code is redeemed in the ephemeral store, which no transaction reaches. So "scene.redeemed" is written first and held
// back, then released or withdrawn by the outcome. If the node dies between the two, it goes out when the hold ends.

import { recordEvents } from '@/lib/core/events/record';
import type { Session } from '@/lib/core/session/sessions';
import { MINUTE_MS } from '@/lib/platform/base/time';
import type { Database } from '@/lib/platform/db/tables';
import type { Services } from '@/lib/platform/services/services';
import type { Phone, ReverseLogin } from './protocol';

const HOLD_MS = MINUTE_MS;

export interface SceneWebhook {
  /** With the phone's session, in the transaction that opens it if it is new. */
  write: (db: Database, sessionId: string) => Promise<void>;
  /** `redeeming` gives false when a twin of this request has sent its own. */
  sendIf: (redeeming: Promise<boolean>) => Promise<void>;
}

export function sceneWebhook(
  { db, settings, log }: Services,
  { scene, clientId, callback = '/account' }: ReverseLogin,
  screen: Session,
  phone: Phone,
): SceneWebhook {
  let ids: string[] = [];
  return {
    async write(transaction, sessionId) {
      if (scene === undefined) return;
      const scan = {
        scene,
        callback,
        params: Object.fromEntries(URL.parse(callback, settings.PUBLIC_URL)?.searchParams ?? []),
        session_id: sessionId,
        new_session: !phone.keepsSession,
        device: phone.device,
        address: phone.address,
        screen: { session_id: screen.id, client_id: clientId ?? null, device: screen.device },
      };
      const facts = { userId: screen.user_id, scan };
      ids = await recordEvents({ db: transaction, settings }, 'scene_redeemed', [facts], HOLD_MS);
    },
    async sendIf(redeeming) {
      let isDue = false;
      try {
        isDue = await redeeming;
      } finally {
        if (!isDue && ids.length > 0) await db.deleteFrom('outbox').where('id', 'in', ids).execute();
      }
      if (!isDue || ids.length === 0) return;
      // The code is spent, so the phone must get its answer whatever happens here.
      await db
        .updateTable('outbox')
        .set({ due_at: Date.now() })
        .where('id', 'in', ids)
        .where('attempts', '=', 0)
        .execute()
        .catch((err: unknown) => log.warn({ err }, 'A webhook will be a minute late'));
    },
  };
}
