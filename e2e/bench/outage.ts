import { Device } from '../../lib/tooling/testing/device';
import { startRedis } from '../../lib/tooling/testing/redis';
import { Figures } from './report';
import { compare } from './rounds';

/** 30 requests, sent just as both Redis servers and PostgreSQL freeze. */
export async function outage() {
  const figures = new Figures({ slowestMs: 'The slowest 503 with every store frozen, ms' });
  const standby = await startRedis();
  const measure = async ({ url, redis, postgres }, record) => {
    const phone = await new Device(url).signUp();
    const code = await phone.newCode();
    await phone.get('/account');
    for (const server of [redis, standby]) server.freeze();
    postgres.signalAll('SIGSTOP');

    const startedAt = performance.now();
    const calls = () => [
      phone.post('/api/qr'),
      phone.status(code),
      phone.claim(code),
      phone.scan(code),
      phone.get('/account'),
      phone.get('/readyz'),
    ];
    const answers = await Promise.all(Array.from({ length: 5 }, calls).flat());
    const slowestMs = performance.now() - startedAt;
    postgres.signalAll('SIGCONT');
    standby.thaw();
    if (answers.some(({ status }) => status !== 503)) throw new Error('A request did not get 503.');
    record({ slowestMs });
  };
  const env = { REDIS_STANDBY_URL: standby.url, RATE_LIMITS: 'on' };
  await compare(figures, ['postgres'], measure, { env }).finally(standby.dispose);
}
