import { existsSync, readdirSync, rmSync } from 'node:fs';
import { filesIn, rewrite } from './files';

const LINKS = '.next/node_modules';

/** Lets Next's build run from wherever the package is installed. */
export function makePortable(): void {
  // Turbopack reaches each external package through a link named "<name>-<hash>", and `npm pack` drops links.
  const entries = existsSync(LINKS) ? readdirSync(LINKS) : [];
  const links = entries.flatMap((entry) => (entry.startsWith('@') ? readdirSync(`${LINKS}/${entry}`) : entry));
  const unhash = (code: string): string =>
    links.reduce((text, link) => text.replaceAll(link, link.replace(/-[\da-f]{16}$/, '')), code);
  for (const path of filesIn('.next/server')) if (path.endsWith('.js')) rewrite(path, unhash);
  rmSync(LINKS, { recursive: true, force: true });

  // These record where the build was made, which a running server does not need.
  const buildFolder = JSON.stringify(process.cwd()).slice(0, -1);
  for (const extension of ['js', 'json']) {
    rewrite(`.next/required-server-files.${extension}`, (text) => text.replaceAll(buildFolder, '".'));
  }
}
