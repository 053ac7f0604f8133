// The upgrade tests start from the latest release, built from git with its own locked packages.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { cachePath } from './cache';

/** Change it after each release. */
export const LATEST_RELEASE_COMMIT = 'b83843834140570a1d51344bb6189c63d926baf5';

const FOLDER = cachePath(`release-${LATEST_RELEASE_COMMIT}`);

/** A build writes that file last. */
export const findLatestRelease = (): string | undefined =>
  existsSync(join(FOLDER, '.next/scanpass-built')) ? FOLDER : undefined;

export function buildLatestRelease(): void {
  const git = (...args: string[]): Buffer => execFileSync('git', args, { maxBuffer: Infinity });
  // CI services clone only the last commit.
  if (git('rev-parse', '--is-shallow-repository').includes('true')) git('fetch', '--unshallow');
  const input = git('archive', LATEST_RELEASE_COMMIT);
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  execFileSync('tar', ['-xf', '-'], { cwd: FOLDER, input });
  const npm = (...args: string[]): unknown => execFileSync('npm', args, { cwd: FOLDER, stdio: 'inherit' });
  npm('ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error');
  npm('run', 'build');
}
