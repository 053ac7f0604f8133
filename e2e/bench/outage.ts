import { Device } from '../../lib/tooling/testing/device';
import { startPostgres } from '../../lib/tooling/testing/postgres';
import { TOPOLOGIES } from '../../lib/tooling/testing/redis';
import { withServer } from './servers';

/** The slowest 503, in milliseconds, of 30 requests sent just as both Redis servers and PostgreSQL freeze. */
export async function measureOutage() {
  const [redis, postgres] = [await TOPOLOGIES.mirrored(), await startPostgres()];
  const measure = async ({ url }) => {
    const phone = await new Device(url).signUp();
    const code = await phone.newCode();
    await phone.get('/account');
    for (const server of redis.servers) server.freeze();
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
    if (answers.some(({ status }) => status !== 503)) throw new Error('A request did not get 503.');
    return { slowestMs };
  };
  const settings = { ...redis.settings, DATABASE_URL: await postgres.newDatabase(), RATE_LIMITS: 'on' };
  return withServer('scanpass', measure, settings).finally(() => Promise.all([redis.dispose(), postgres.dispose()]));
}
