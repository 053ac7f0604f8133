import { chmodSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { accepts, Daemon, removeFolder, tempFolder } from '../../lib/tooling/testing/processes';

const MODULES = ['mpm_event', 'authn_core', 'authz_core', 'authz_user', 'headers', 'auth_openidc'];

/** A real Apache with these directives. It serves /private/page, and names its user in the header `Remote-User`. */
export async function startApache(port, directives, env) {
  const program = process.env.APACHE_PATH;
  const modules = ['lib/apache2/modules', 'lib64/httpd/modules', 'lib/httpd/modules']
    .map((path) => join(dirname(program), '..', path))
    .find((path) => existsSync(join(path, 'mod_auth_openidc.so')));
  if (!modules) throw new Error(`mod_auth_openidc is not installed for ${program}.`);
  const folder = tempFolder();
  // Started by root, it serves as another user.
  chmodSync(folder, 0o755);
  mkdirSync(join(folder, 'site/private'), { recursive: true });
  writeFileSync(join(folder, 'site/private/page'), 'The private page');
  writeFileSync(
    join(folder, 'httpd.conf'),
    `${MODULES.map((name) => `LoadModule ${name}_module ${modules}/mod_${name}.so`).join('\n')}
     ${process.getuid() === 0 ? 'User #65534\nGroup #65534' : ''}
     ServerName 127.0.0.1
     Listen 127.0.0.1:${port}
     DefaultRuntimeDir ${folder}
     PidFile httpd.pid
     ErrorLog "|/bin/cat"
     DocumentRoot site
     Header set Remote-User "expr=%{REMOTE_USER}"
     ${directives}`,
  );
  // -X keeps it to one process, so that killing it leaves no worker behind.
  const args = ['-X', '-d', folder, '-f', 'httpd.conf'];
  const apache = await new Daemon(program, args, { env, isReady: () => accepts(port) }).start();
  return Object.assign(apache, { dispose: () => apache.kill().then(() => removeFolder(folder)) });
}
