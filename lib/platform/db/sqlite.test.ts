import { open } from 'node:fs/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { removeFolder, sleep, tempFolder } from '@/lib/tooling/testing/processes';
import { prepared } from './prepared';
import { openSqlite, sqlitePath } from './sqlite';

async function twoHandles() {
  const folder = tempFolder();
  const handles = [await openSqlite(folder), await openSqlite(folder)];
  onTestFinished(() => Promise.all(handles.map((db) => db.destroy())).then(() => removeFolder(folder)));
  return [...handles, folder];
}

const addKey = prepared((db, { id }) => db.insertInto('signing_keys').values({ id, jwk: '梅' }));
const keysIn = async (db) =>
  (await db.selectFrom('signing_keys').select('id').orderBy('id').execute()).map(({ id }) => id);

test('a write returns only after a sync that began after it, and writes share their syncs', async () => {
  const [db, , folder] = await twoHandles();
  const file = await open(sqlitePath(folder));
  const syncs = [];
  const spy = vi
    .spyOn(Object.getPrototypeOf(file), 'datasync')
    .mockImplementation(() => new Promise((resolve, reject) => syncs.push({ resolve, reject })));
  onTestFinished(() => (spy.mockRestore(), file.close()));
  const done = [];
  const write = (id, work = addKey(db, { id })) =>
    work.then(
      () => done.push(id),
      () => done.push(-id),
    );

  void write(1);
  await expect.poll(() => syncs).toHaveLength(1);
  void write(2);
  void write(
    3,
    db.transaction().execute((transaction) => addKey(transaction, { id: 3 })),
  );
  await expect.poll(() => keysIn(db)).toEqual([1, 2, 3]);
  expect(done).toEqual([]);

  syncs[0].resolve();
  await expect.poll(() => syncs).toHaveLength(2);
  expect(done).toEqual([1]);
  syncs[1].reject(new Error('The disk failed.'));
  await expect.poll(() => done.toSorted()).toEqual([-2, -3, 1]);
});

test('nobody else sees or joins an open transaction, and another process sees each commit at once', async () => {
  const [db, other] = await twoHandles();
  let meanwhile;
  const failing = db.transaction().execute(async (transaction) => {
    await addKey(transaction, { id: 1 });
    meanwhile = Promise.all([keysIn(db), addKey(db, { id: 2 })]);
    await sleep(20);
    await addKey(transaction, { id: 1 });
  });
  await expect(failing).rejects.toThrow('UNIQUE');
  expect((await meanwhile)[0]).not.toContain(1);
  expect(await keysIn(other)).toEqual([2]);
  await addKey(other, { id: 3 });
  expect(await keysIn(db)).toEqual([2, 3]);
});
