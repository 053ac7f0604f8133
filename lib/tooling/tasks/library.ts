import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build, type BuildOptions } from 'esbuild';
import { languagePack } from '@/lib/shared/i18n/language-pack';
import { MESSAGES } from '@/lib/shared/i18n/messages';
import { buildTypes } from './library-types';

const FOLDER = 'dist/library';
const MODULE: BuildOptions = { bundle: true, packages: 'external', format: 'esm', target: 'es2020', jsx: 'automatic' };

/** Confines the styles of Scanpass's pages to the element around each exported component. */
async function buildStyles(): Promise<void> {
  const { outputFiles } = await build({ entryPoints: ['components/styles/index.css'], bundle: true, write: false });
  const scoped = `.scanpass { color: var(--text); line-height: 1.5; ${outputFiles[0]?.text.replaceAll(':root', '&')} }`;
  const contents = scoped + readFileSync('components/styles/motion.css', 'utf8');
  await build({
    stdin: { contents, loader: 'css' },
    outfile: `${FOLDER}/styles.css`,
    target: 'chrome111',
    minify: true,
  });
}

function buildLanguagePacks(): void {
  const declaration = `import type { LanguagePack } from './types/lib/shared/i18n/language-pack.js';
declare const pack: LanguagePack;
export default pack;
`;
  writeFileSync(`${FOLDER}/language.d.ts`, declaration);
  mkdirSync(`${FOLDER}/languages`);
  for (const [locale, messages] of Object.entries(MESSAGES)) {
    writeFileSync(
      `${FOLDER}/languages/${locale}.js`,
      `export default ${JSON.stringify(languagePack(locale, messages))};\n`,
    );
  }
}

/** What the package exports: `scanpass/client`, `scanpass/server`, `scanpass/react`, `scanpass/languages/*` and `scanpass/styles.css`. */
export async function buildLibrary(): Promise<void> {
  rmSync(FOLDER, { recursive: true, force: true });
  await build({ ...MODULE, entryPoints: ['lib/browser/index.ts'], outfile: `${FOLDER}/client.js` });
  await build({ ...MODULE, entryPoints: ['lib/integrations/server-library/index.ts'], outfile: `${FOLDER}/server.js` });
  await build({
    ...MODULE,
    entryPoints: ['components/library/index.tsx'],
    outfile: `${FOLDER}/react.js`,
    banner: { js: "'use client';" },
  });
  await buildStyles();
  buildLanguagePacks();
  buildTypes(`${FOLDER}/types`);
}
