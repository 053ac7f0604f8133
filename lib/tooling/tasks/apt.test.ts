import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Daemon, removeFolder, tempFolder } from '@/lib/tooling/testing/processes';
import { aptGet } from './apt';
import { findCommand } from './programs';

// Node cannot take the kind of lock that apt uses. Perl can, and dpkg's own tools bring it.
const HOLD_LOCK = `use Fcntl; open my $file, '>', $ARGV[0] or die $!; my $lock = pack 's x62', F_WRLCK;
  fcntl $file, F_SETLK, $lock or die $!; print STDERR 'locked'; sleep 60`;

/** Points apt at an empty system in a new folder, with none of this machine's sources, hooks or locks. */
function emptySystem() {
  const root = tempFolder();
  const folders = ['etc/apt/apt.conf.d', 'etc/apt/preferences.d', 'var/lib/dpkg', 'var/cache/apt/archives/partial'];
  for (const folder of [...folders, 'var/lib/apt/lists/partial']) mkdirSync(join(root, folder), { recursive: true });
  for (const file of ['etc/apt/sources.list', 'var/lib/dpkg/status']) writeFileSync(join(root, file), '');
  writeFileSync(join(root, 'apt.conf'), `Dir "${root}"; Dir::State::status "${root}/var/lib/dpkg/status";`);
  vi.stubEnv('APT_CONFIG', join(root, 'apt.conf'));
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  onTestFinished(() => {
    warn.mockRestore();
    vi.unstubAllEnvs();
    removeFolder(root);
  });
  return { root, warn };
}

describe.skipIf(!findCommand(['apt-get']))('apt', () => {
  test.for([
    ['update', 'var/lib/apt/lists/lock'],
    ['install', 'var/lib/dpkg/lock-frontend'],
    ['install', 'var/cache/apt/archives/lock'],
  ])('%s waits while another program holds %s', async ([verb, lock]) => {
    const { root, warn } = emptySystem();
    const isReady = (output) => output.includes('locked');
    const holder = await new Daemon('perl', ['-e', HOLD_LOCK, join(root, lock)], { isReady }).start();
    onTestFinished(() => holder.kill());

    const running = aptGet(verb, '-qq');
    expect(warn).toHaveBeenCalledWith(
      expect.stringContaining(`Waiting for apt. E: Could not get lock ${root}/${lock}`),
    );
    await holder.kill();
    expect(await running).toBe(true);
  });

  test('any other failure is reported at once', async () => {
    const { warn } = emptySystem();
    expect(await aptGet('install', '-qq', 'no-such-package')).toBe(false);
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('no-such-package'));
  });
});
