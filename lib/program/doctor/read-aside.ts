import Sqlite from 'libsql/promise';

/**
 * Runs a query on a connection and a thread of its own, so that a server goes on answering while a large file is read.
 * libsql fetches rows on the main thread even here, and only `exec` leaves it. So the rows go by a temporary table.
 */
export async function readAside<Row>(path: string, query: string): Promise<Row[]> {
  const file = new Sqlite(path, {});
  try {
    await file.exec(`pragma busy_timeout = 5000; create temp table answer as ${query}`);
    const answer = (await file.prepare('select * from temp.answer order by rowid')) as { all(): Promise<Row[]> };
    return await answer.all();
  } finally {
    file.close();
  }
}
