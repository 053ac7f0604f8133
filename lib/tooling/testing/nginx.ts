import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { accepts, Daemon, removeFolder, tempFolder } from './processes';

export const hasNginx = Boolean(process.env.NGINX_PATH);

/** A real nginx with `httpBlock` as the inside of its http block. It must listen on `port`. */
export async function startNginx(port, httpBlock) {
  const folder = tempFolder();
  const tempPaths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${name};`);
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
     http { access_log off; ${tempPaths.join(' ')} ${httpBlock} }`,
  );
  const args = ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'];
  const nginx = await new Daemon(process.env.NGINX_PATH, args, { isReady: () => accepts(port) }).start();
  return Object.assign(nginx, { dispose: () => nginx.kill().then(() => removeFolder(folder)) });
}
