import { existsSync, realpathSync } from 'node:fs';
import { mkdir, mkdtemp, open, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { BY_COMMAND } from '@/lib/core/audit/audit';
import { hasAnAdmin } from '@/lib/core/groups/admins';
import type { Differences } from '@/lib/core/restore/differences';
import { reconcile } from '@/lib/core/restore/reconcile';
import { readKeys } from '@/lib/core/signing-keys/key-store';
import { reasonOf } from '@/lib/platform/base/error-hints';
import { applyStored } from '@/lib/platform/console-settings/stored-settings';
import { replaceRows, writeBackup } from '@/lib/platform/db/backup';
import { unpackBackup } from '@/lib/platform/db/backup-file';
import { openDatabase, upgradeByCommand } from '@/lib/platform/db/open';
import { openSqlite } from '@/lib/platform/db/sqlite';
import { sqlitePath } from '@/lib/platform/db/sqlite-files';
import { replaceSqlite } from '@/lib/platform/db/sqlite-replace';
import type { Database } from '@/lib/platform/db/tables';
import type { Stores } from '@/lib/platform/services/transaction';
import { loadSettings, type Settings } from '@/lib/platform/settings/settings';
import { fingerprintOf } from './backup';
import { writeAtomically } from './write-atomically';

const DRAFT_PREFIX = 'scanpass-restoring-';

const HEADINGS: Record<keyof Differences, string> = {
  methods:
    'These sign-in methods went back to those of the backup. If one was lost or stolen, run "scanpass user secure"',
  settings: 'These settings of the console went back, with their secrets. Check who they let in',
  disabled: 'Disabled since the backup, and still disabled',
  deleted: 'Deleted since the backup, and back but disabled. "scanpass user enable" lets one in',
  groups: 'Groups taken away since the backup, and not given back',
  lost: 'Not in the backup, and gone',
};

const UNCHECKED =
  'Accounts that were disabled or deleted since the backup may be back, and so may old groups, sign-in methods and signing keys.';

async function warningsAbout(stores: Stores): Promise<string[]> {
  const keys = await readKeys(stores);
  const warnings = stores.settings.storedWarnings.map(({ text }) => text);
  if (keys.length > 0 && !keys.some(({ opens }) => opens)) {
    warnings.push("SECRET does not open the backup's signing keys. Set it to the old value, or put data/secret back.");
  }
  if (!(await hasAnAdmin(stores.db, stores.settings.config))) warnings.push('no account is an admin.');
  return warnings;
}

/** Makes the draft ready to serve, and returns what to tell the operator. */
async function prepare(draft: string, settings: Settings, present: Database | Error | undefined): Promise<string> {
  // What an interrupted restore left. The present database is locked by now, so no other one is about to finish.
  for (const name of await readdir(settings.DATA_DIR)) {
    const path = join(settings.DATA_DIR, name);
    if (name.startsWith(DRAFT_PREFIX) && path !== draft) await rm(path, { recursive: true, force: true });
  }
  const stores = { db: await openSqlite(draft), settings };
  try {
    await applyStored(stores.db, settings);
    const replaced = present instanceof Error ? undefined : present;
    const { accounts, differences, damaged } = await reconcile(stores, replaced, BY_COMMAND);
    const lists = Object.entries(HEADINGS).flatMap(([key, heading]) => {
      const lines = differences[key as keyof Differences];
      return lines.length > 0 ? `${heading}:\n  ${lines.join('\n  ')}` : [];
    });
    const warnings = await warningsAbout(stores);
    const unread = present instanceof Error ? present.message : damaged.length > 0 && `damage in ${damaged.join(', ')}`;
    if (unread) warnings.push(`the replaced database cannot be read (${unread}). ${UNCHECKED}`);
    if (!present) warnings.push(`there was no database to compare the backup with. ${UNCHECKED}`);
    const summary = `Restored the backup. Accounts: ${accounts}. Every session, token and link has ended.`;
    return [summary, ...lists, ...warnings.map((text) => `Warning: ${text}`)].join('\n');
  } finally {
    await stores.db.destroy();
  }
}

async function unpack(file: string, draft: string, settings: Settings): Promise<void> {
  const { DATA_DIR, DATABASE_URL } = settings;
  if (file === '-') return unpackBackup(draft, process.stdin, upgradeByCommand(settings));
  if (!existsSync(file)) throw new Error(`There is no file ${file}.`);
  const handle = await open(file);
  const stats = await handle.stat();
  if (stats.isDirectory()) {
    const inside = (await readdir(file)).find((name) => /\.(db|jsonl)$/.test(name));
    throw new Error(`${file} is a folder. Name the backup in it${inside ? `, such as ${join(file, inside)}` : ''}.`);
  }
  if (DATABASE_URL === undefined && stats.isFile() && realpathSync(file) === sqlitePath(realpathSync(DATA_DIR))) {
    throw new Error(`${file} is the present database. Name a backup.`);
  }
  await unpackBackup(draft, handle.createReadStream(), upgradeByCommand(settings), `${file}-wal`);
}

/** All the work is done on a draft, which then takes the place of the present database in one step. */
export async function restore(file: string): Promise<void> {
  const settings = loadSettings();
  const { DATA_DIR, DATABASE_URL, SECRET } = settings;
  let [draft, aside, report] = ['', '', ''];
  const makeAside = async (): Promise<string> => {
    aside = await mkdtemp(join(DATA_DIR, `replaced-${new Date().toISOString().replace(/[-:]|\.\d+/g, '')}-`));
    // A second run could not tell it again.
    if (report) await writeFile(join(aside, 'report.txt'), `${report}\n`, { mode: 0o600, flush: true });
    return aside;
  };
  const prepareFor = async (present: Database | Error | undefined): Promise<void> => {
    report = await prepare(draft, settings, present);
  };
  const replacePostgres = async (db: Database): Promise<void> => {
    await replaceRows(db, async () => {
      await prepareFor(db);
      await writeAtomically(join(await makeAside(), 'backup.jsonl'), settings, ({ handle }) =>
        writeBackup(db, fingerprintOf(SECRET[0]), (text) => handle.appendFile(text)),
      );
      return openSqlite(draft);
    }).finally(() => db.destroy());
  };

  try {
    draft = await mkdir(DATA_DIR, { recursive: true, mode: 0o700 })
      .then(() => mkdtemp(join(DATA_DIR, DRAFT_PREFIX)))
      .catch((cause: unknown) => {
        throw new Error(`A restore needs room in DATA_DIR: ${reasonOf(cause)}`, { cause });
      });
    await unpack(file, draft, settings);
    if (DATABASE_URL === undefined) await replaceSqlite(DATA_DIR, { folder: draft, prepare: prepareFor, makeAside });
    else await replacePostgres(await openDatabase(settings));
  } catch (cause) {
    throw new Error(`Nothing was restored. ${(cause as Error).message}`, { cause });
  } finally {
    if (draft) await rm(draft, { recursive: true, force: true });
  }
  console.log(report);
  if (aside) console.log(`The replaced database is in ${aside}. Delete that folder when you no longer need it.`);
}
