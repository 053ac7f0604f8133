#!/usr/bin/env node
import { join } from 'node:path';
import { program } from 'commander';
import { VERSION } from '@/lib/platform/base/version';
import { exitWithFailure } from '@/lib/runtime/server/exit';

// This file runs as dist/scanpass.js.
const APP_DIR = join(import.meta.dirname, '..');
const GROUPS = '--groups <a,b>';
const PASSWORD_STDIN = ['--password-stdin', 'read the password from standard input, instead of making one up'] as const;

/** Loads a command only when it runs, so that none waits for the packages of the others. */
function lazily<Module, Args extends unknown[]>(
  load: () => Promise<Module>,
  pick: (module: Module) => (...args: Args) => unknown,
): (...args: Args) => Promise<void> {
  return async (...args) => void (await pick(await load())(...args));
}

const users = (): Promise<typeof import('./users')> => import('./users');
const access = (): Promise<typeof import('./access')> => import('./access');
const backup = (): Promise<typeof import('./backup')> => import('./backup');
const keys = (): Promise<typeof import('./keys')> => import('./keys');
const languages = (): Promise<typeof import('./languages')> => import('./languages');

async function serve(): Promise<void> {
  const { loadSettings } = await import('@/lib/platform/settings/settings');
  const settings = loadSettings();
  await (await import('@/lib/runtime/server/serve')).serve(settings, APP_DIR, 'production');
}

program
  .name('scanpass')
  .description('Scan to log in. Settings come from the environment, .env and scanpass.yaml in the current folder.')
  .version(VERSION)
  .helpCommand(true)
  .showHelpAfterError('Run "scanpass --help" for the commands.');

program.command('serve').description('serve the login (also when no command is given)').action(serve);

const user = program.command('user').description('manage accounts');
user
  .command('add <username>')
  .description('make an account')
  .option('--nick <name>', 'the display name')
  .option(...PASSWORD_STDIN)
  .action(lazily(users, ({ addUser }) => addUser));
user
  .command('list')
  .description('list the accounts')
  .option('--json', 'as JSON')
  .action(
    lazily(
      () => import('./list-users'),
      ({ listUsers }) => listUsers,
    ),
  );
user
  .command('set <username-or-id>')
  .description('set the email address or the groups')
  .option('--email <address>', "it counts as verified; '' removes it")
  .option(GROUPS, "replaces the list; '' empties it")
  .action(lazily(access, ({ setUser }) => setUser));
user
  .command('recover <username-or-id>')
  .description('print a one-time link that sets a new password or passkey')
  .action(lazily(access, ({ recoverUser }) => recoverUser));
user
  .command('secure <username-or-id>')
  .description('list all that lets someone in, and with --keep revoke the rest')
  .option('--keep <ids>', 'the ids to keep, separated by commas, or "none"')
  .action(
    lazily(
      () => import('./secure-user'),
      ({ secureUser }) => secureUser,
    ),
  );
user
  .command('reset-password <username>')
  .description('set a new password, and sign out every device')
  .option(...PASSWORD_STDIN)
  .action(lazily(users, ({ resetPassword }) => resetPassword));
user
  .command('disable <username-or-id>')
  .description('sign out every device, and refuse new sign-ins')
  .action(lazily(users, ({ disableUser }) => disableUser));
user
  .command('enable <username-or-id>')
  .description('undo "disable"')
  .action(lazily(users, ({ enableUser }) => enableUser));

program
  .command('invite')
  .description('print an invitation link, which works even while sign-up is closed')
  .option(GROUPS, 'the groups that the invited users join')
  .option('--uses <count>', 'how many people may use it (default: 1)')
  .option('--days <count>', 'how long it works (default: 7)')
  .action(lazily(access, ({ invite }) => invite));
program
  .command('keys')
  .description('manage the keys that sign ID tokens')
  .command('rotate')
  .description('sign with the next key; no token or client breaks')
  .option('--now', 'rotate at once, even if the next key has been published for less than a day')
  .option('--leaked', 'delete every key at once: tokens signed so far stop verifying')
  .action(lazily(keys, ({ rotateKeys }) => rotateKeys));
program
  .command('language [tag]')
  .description("print a language's messages, to change or to translate")
  .action(lazily(languages, ({ printLanguage }) => printLanguage));
program
  .command('backup <file>')
  .description('copy the SQLite database, also while the server runs')
  .action(lazily(backup, ({ copyDatabase }) => copyDatabase));
program
  .command('restore <file>')
  .description('go back to a backup or an export, and sign everyone out; "-" reads standard input')
  .action(
    lazily(
      () => import('./restore'),
      ({ restore }) => restore,
    ),
  );
program
  .command('export [file]')
  .description('back up either database as JSON lines, to a file or standard output')
  .action(lazily(backup, ({ exportBackup }) => exportBackup));
program
  .command('import [file]')
  .description('move an export into an empty database with nobody signed out, from a file or standard input')
  .action(lazily(backup, ({ importBackup }) => importBackup));
program
  .command('doctor')
  .description('check the settings, the stores, and PUBLIC_URL from outside')
  .action(
    lazily(
      () => import('./doctor'),
      ({ doctor }) => doctor,
    ),
  );

// Not commander's default command, under which a mistyped command would be taken for an argument.
const args = process.argv.slice(2);
await program.parseAsync(args.length > 0 ? args : ['serve'], { from: 'user' }).catch(exitWithFailure);
