import { execFileSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { removeFolder, tempFolder } from './processes';

export const hasOpenssl = Boolean(process.env.OPENSSL_PATH);

/** The files of a new private authority, and of its certificate for one name and no address. */
export function issueCertificate(name = 'localhost') {
  const folder = tempFolder();
  const [ca, caKey, cert, key] = ['ca.pem', 'ca.key', 'cert.pem', 'cert.key'].map((file) => join(folder, file));
  const common = ['req', '-x509', '-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-days', '2'];
  const issue = (...args) => execFileSync(process.env.OPENSSL_PATH, [...common, ...args], { stdio: 'pipe' });
  issue('-subj', '/CN=Test authority', '-keyout', caKey, '-out', ca);
  issue(
    ...['-subj', `/CN=${name}`, '-keyout', key, '-out', cert, '-CA', ca, '-CAkey', caKey],
    ...['-addext', `subjectAltName=DNS:${name}`, '-addext', 'basicConstraints=CA:FALSE'],
  );
  chmodSync(folder, 0o755);
  return { ca, cert, key, dispose: () => removeFolder(folder) };
}
