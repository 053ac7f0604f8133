import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';

const LOCK_WAIT_MS = 15 * 60_000;
const RETRY_DELAY_MS = 1000;
// Every failure has the same exit status, so only the words tell a held lock from the rest.
const LOCK_IS_HELD = /^E: Could not get lock .*/m;

/** Runs apt-get, and waits while another program holds a lock. Its own option for that covers only dpkg's locks. */
export async function aptGet(...args: string[]): Promise<boolean> {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive', LC_ALL: 'C' };
  const deadline = Date.now() + LOCK_WAIT_MS;
  for (let attempt = 0; ; attempt++) {
    const { status, stderr } = spawnSync('apt-get', args, {
      env,
      encoding: 'utf8',
      stdio: ['ignore', 'inherit', 'pipe'],
    });
    const [refusal] = (status !== 0 && LOCK_IS_HELD.exec(stderr)) || [];
    if (refusal === undefined) {
      if (stderr) console.warn(stderr.trimEnd());
      return status === 0;
    }
    if (Date.now() > deadline) throw new Error(`Gave up waiting for apt. ${refusal}`);
    if (attempt === 0) console.warn(`Waiting for apt. ${refusal}`);
    await sleep(RETRY_DELAY_MS);
  }
}
