import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import * as esbuild from 'esbuild';
import { PAGE_STYLES, PLAIN_PAGES, SERVER, SERVER_BUNDLE } from './bundles';
import { writeCommonPasswords } from './common-passwords';
import { filesIn } from './files';
import { shimChunks } from './old-engines';
import { makePortable } from './portable';
import { runTool } from './tools';
const BUILD_STAMP = '.next/scanpass-built';
const SOURCE_FOLDERS = ['app', 'components', 'lib'];
const SOURCE_FILES = [
  'middleware.ts',
  'instrumentation.ts',
  'next.config.js',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
];
const NOT_SOURCE = /\.test\.ts$|^lib.tooling.testing/;

/** By content, because a checkout or a copy changes the times of files that are the same. */
function sourceFingerprint(): string {
  const files = SOURCE_FOLDERS.flatMap(filesIn).filter((path) => !NOT_SOURCE.test(path));
  const fingerprint = createHash('sha256');
  for (const path of [...files, ...SOURCE_FILES].sort()) fingerprint.update(`${path}\0`).update(readFileSync(path));
  return fingerprint.digest('hex');
}

export async function build(): Promise<void> {
  const fingerprint = sourceFingerprint();
  for (const stale of [BUILD_STAMP, 'dist/parts']) rmSync(stale, { force: true, recursive: true });
  await Promise.all([SERVER, PLAIN_PAGES, PAGE_STYLES].map((bundle) => esbuild.build(bundle)));
  await esbuild.stop();
  writeCommonPasswords();
  runTool('next', 'build');
  shimChunks();
  makePortable();
  writeFileSync(BUILD_STAMP, fingerprint);
}

export async function buildIfStale(): Promise<void> {
  const built = [SERVER_BUNDLE, 'public', BUILD_STAMP].every(existsSync) && readFileSync(BUILD_STAMP, 'utf8');
  if (built !== sourceFingerprint()) await build();
}
