// Whatever must reach someone outside is written down in the transaction that causes it, and sent later. So no request
// waits for it, and it outlasts a restart or a receiver that is down.

import { randomToken } from '@/lib/platform/base/tokens';
import type { Database } from '@/lib/platform/db/tables';
import type { Services } from '@/lib/platform/services/services';

/** Does one errand. It throws to have it tried again, so it may run more than once. */
export interface Courier {
  kind: string;
  deliver(services: Services, payload: unknown): Promise<void>;
}

export interface Errand<Payload> {
  /** The payload is stored as it is, so it must hold no secret. */
  post(db: Database, payload: Payload): Promise<void>;
  courier(deliver: (services: Services, payload: Payload) => Promise<void>): Courier;
}

/** A refusal that no further attempt would change. */
export class Undeliverable extends Error {}

/** `kind` and the payload's shape are stored, so later releases must go on reading them. */
export function errand<Payload extends object>(kind: string): Errand<Payload> {
  return {
    async post(db, payload) {
      const now = Date.now();
      const row = {
        id: randomToken(),
        kind,
        payload: JSON.stringify(payload),
        attempts: 0,
        created_at: now,
        due_at: now,
      };
      await db.insertInto('outbox').values(row).execute();
    },
    courier: (deliver) => ({ kind, deliver }),
  };
}
