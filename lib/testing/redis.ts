import { Daemon, freePort, removeFolder, tempFolder } from './processes';

export const hasRedis = Boolean(process.env.REDIS_SERVER_PATH);

/** A real Redis that keeps nothing on disk, so it comes back empty. */
export async function startRedis(...extraArgs) {
  const port = await freePort();
  const folder = tempFolder();
  const args = ['--port', `${port}`, '--bind', '127.0.0.1', '--save', '', '--dir', folder, ...extraArgs];
  const isReady = (output) => output.includes('Ready to accept');
  const redis = await new Daemon(process.env.REDIS_SERVER_PATH, args, { isReady }).start();
  return Object.assign(redis, {
    port,
    url: `redis://127.0.0.1:${port}`,
    dispose: () => redis.kill().then(() => removeFolder(folder)),
  });
}
