#!/usr/bin/env node
import { join } from 'node:path';
import { program } from 'commander';
import { VERSION } from '@/lib/platform/base/version';
import { loadSettings } from '@/lib/platform/settings/settings';
import { exitWithFailure } from '@/lib/program/server/exit';
import { serve } from '@/lib/program/server/serve';
import { invite, recoverUser, setUser } from './access';
import { exportBackup, importBackup } from './backup';
import { doctor } from './doctor';
import { listUsers } from './list-users';
import { addUser, disableUser, enableUser, resetPassword } from './users';

// This file runs as dist/scanpass.js.
const APP_DIR = join(import.meta.dirname, '..');
const GROUPS = '--groups <a,b>';
const PASSWORD_STDIN = ['--password-stdin', 'read the password from standard input, instead of making one up'] as const;

program
  .name('scanpass')
  .description('Scan to log in. Settings come from the environment, .env and scanpass.yaml in the current folder.')
  .version(VERSION)
  .helpCommand(true)
  .showHelpAfterError('Run "scanpass --help" for the commands.');

program
  .command('serve')
  .description('serve the login (also when no command is given)')
  .action(() => serve(loadSettings(), APP_DIR, 'production'));

const user = program.command('user').description('manage accounts');
user
  .command('add <username>')
  .description('make an account')
  .option('--nick <name>', 'the name that pages show')
  .option(...PASSWORD_STDIN)
  .action(addUser);
user.command('list').description('list the accounts').option('--json', 'as JSON').action(listUsers);
user
  .command('set <username-or-id>')
  .description('set the email address or the groups')
  .option('--email <address>', "it counts as verified; '' removes it")
  .option(GROUPS, "replaces the list; '' empties it")
  .action(setUser);
user
  .command('recover <username-or-id>')
  .description('print a one-time link that sets a new way to sign in')
  .action(recoverUser);
user
  .command('reset-password <username>')
  .description('set a new password, and sign out every device')
  .option(...PASSWORD_STDIN)
  .action(resetPassword);
user
  .command('disable <username-or-id>')
  .description('sign out every device, and refuse new sign-ins')
  .action(disableUser);
user.command('enable <username-or-id>').description('undo "disable"').action(enableUser);

program
  .command('invite')
  .description('print a link that makes an account, also while sign-up is closed')
  .option(GROUPS, 'the groups that its takers join')
  .option('--uses <count>', 'how many people may take it (default: 1)')
  .option('--days <count>', 'how long it works (default: 7)')
  .action(invite);
program
  .command('export [file]')
  .description('back up a running instance, to a file or standard output')
  .action(exportBackup);
program
  .command('import [file]')
  .description('restore a backup into an empty database, from a file or standard input')
  .action(importBackup);
program.command('doctor').description('check the settings, the stores and the way in from outside').action(doctor);

// Not commander's default command, under which a mistyped command would be taken for an argument.
const args = process.argv.slice(2);
await program.parseAsync(args.length > 0 ? args : ['serve'], { from: 'user' }).catch(exitWithFailure);
