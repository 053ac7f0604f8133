import { Readable } from 'node:stream';
import { expect, onTestFinished, test } from 'vitest';
import { describeEachDatabase } from '@/lib/tooling/testing/databases';
import { removeFolder, tempFolder } from '@/lib/tooling/testing/processes';
import { linesOf as readLines, KEYS, restoreBackup, writeBackup } from './backup';
import { openDatabase } from './open';

async function linesOf(db, onWrite) {
  let text = '';
  await writeBackup(db, 'fingerprint', async (more) => {
    text += more;
    await onWrite?.(more);
  });
  return text.trimEnd().split('\n');
}

const userRow = (id) => ({ id, nick: `梅 ${id}`, avatar: '/a', created_at: 1_800_000_000_000 });

describeEachDatabase('backups', (fresh) => {
  async function open(shared) {
    const settings = shared ?? { DATA_DIR: tempFolder(), ...(await fresh()) };
    const db = await openDatabase(settings);
    onTestFinished(() => db.destroy().then(() => removeFolder(settings.DATA_DIR)));
    return { db, settings };
  }

  async function filled() {
    const opened = await open();
    const ids = Array.from({ length: 1200 }, (_, index) => `${index % 2 ? 'a' : 'B'}-${index}`);
    await opened.db.insertInto('users').values(ids.map(userRow)).execute();
    await opened.db
      .insertInto('identities')
      .values(ids.map((id, index) => ({ issuer: `i${index % 3}`, subject: id, user_id: id })))
      .execute();
    return opened;
  }

  test('many pages of rows come back the same, as of the moment that the backup began', async () => {
    const [source, target] = [await filled(), await open()];
    const writer = await open(source.settings);
    const before = await linesOf(source.db);
    let late = 0;
    const lines = await linesOf(
      source.db,
      (text) =>
        text.startsWith('["users"') &&
        writer.db
          .insertInto('users')
          .values(userRow(`z${late++}`))
          .execute(),
    );
    expect([late, lines]).toEqual([3, before]);
    expect(await restoreBackup(target.db, Readable.from(lines))).toEqual({
      rows: 2400,
      secretFingerprint: 'fingerprint',
    });
    expect(await linesOf(target.db)).toEqual(lines);
  });

  test('every table is in it', async () => {
    const { db } = await open();
    const tables = (await db.introspection.getTables()).map(({ name }) => name);
    expect(Object.keys(KEYS).sort()).toEqual(tables.sort());
  });

  test('a cut, damaged, foreign or newer file imports nothing, and neither does a database in use', async () => {
    const [source, target] = [await filled(), await open()];
    const lines = await linesOf(source.db);
    for (const [damaged, reason] of [
      [lines.slice(0, -1), /cut short/],
      [lines.toSpliced(2000, 1), /lines before it are missing/],
      [lines.with(900, '["users", {'), /Line 901 .* not JSON/],
      [['{}'], /not a backup/],
      [[], /not a backup/],
      [lines.with(0, lines[0].replace(/"0\d\d-/, '"999-')), /newer Scanpass/],
    ]) {
      await expect(restoreBackup(target.db, Readable.from(damaged))).rejects.toThrow(reason);
      expect(await linesOf(target.db)).toHaveLength(2);
    }
    await expect(restoreBackup(source.db, Readable.from(lines))).rejects.toThrow(/already has accounts/);
  });
});

test('a copy of the database is told apart from an export', async () => {
  await expect(readLines([Buffer.from('SQLite format 3\0\xff', 'latin1')]).next()).rejects.toThrow('scanpass restore');
});
