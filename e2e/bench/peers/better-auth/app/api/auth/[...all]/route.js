// Better Auth's device flow in Next, with its own in-memory store and, like Scanpass here, no rate limits.

import { randomUUID } from 'node:crypto';
import { betterAuth } from 'better-auth';
import { memoryAdapter } from 'better-auth/adapters/memory';
import { toNextJsHandler } from 'better-auth/next-js';
import { deviceAuthorization } from 'better-auth/plugins';

const auth = betterAuth({
  baseURL: process.env.PUBLIC_URL ?? 'http://127.0.0.1',
  secret: randomUUID(),
  database: memoryAdapter({ user: [], session: [], account: [], verification: [], deviceCode: [] }),
  plugins: [deviceAuthorization({ interval: '0s' })],
  rateLimit: { enabled: false },
  telemetry: { enabled: false },
  logger: { disabled: true },
});

export const { GET, POST } = toNextJsHandler(auth);
