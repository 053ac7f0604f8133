import { CompiledQuery, type DatabaseConnection, type Driver, type QueryResult, SqliteAdapter } from 'kysely';
import type Sqlite from 'libsql';
import { LRUCache } from 'lru-cache';

type Query = Pick<CompiledQuery, 'sql' | 'parameters'>;

interface Statement {
  native: Sqlite.Statement;
  /** Absent when it gives no rows. */
  columns?: string[];
  /** One row is fetched at half the cost of a list. */
  isSingle?: boolean;
}

const ONLY_READS = /^(select|begin|rollback)\b/;

function prepare(file: Sqlite.Database, text: string): Statement {
  const native = file.prepare(text);
  // Rows cross over from native code much quicker as arrays.
  if (!native.reader) return { native };
  return {
    native: native.raw(),
    columns: native.columns().map(({ name }) => name),
    isSingle: text.endsWith(' limit 1'),
  };
}

function toRow(columns: string[], values: unknown[]): unknown {
  const row: Record<string, unknown> = {};
  for (let index = 0; index < columns.length; index++) row[columns[index] ?? ''] = values[index];
  return row;
}

/**
 * Kysely's own driver prepares each query anew, and makes every query queue for the connection. Here queries wait only for
 * an open transaction, and a write waits for the disk after it has let the others on.
 */
export class SqliteDriver implements Driver {
  readonly #statements: LRUCache<string, Statement>;
  #transaction?: { owner: DatabaseConnection; ended: Promise<void>; end: () => void };

  constructor(
    private readonly file: Sqlite.Database,
    private readonly disk: { sync(): Promise<void>; close(): Promise<void> },
  ) {
    this.#statements = new LRUCache({ max: 200, memoMethod: (text) => prepare(file, text) });
  }

  async init(): Promise<void> {}

  acquireConnection(): Promise<DatabaseConnection> {
    const connection: DatabaseConnection = {
      executeQuery: (query) => this.#execute(connection, query),
      streamQuery() {
        throw new Error('Read in pages instead: a stream would hold up every other query.');
      },
    };
    return Promise.resolve(connection);
  }

  async releaseConnection(): Promise<void> {}

  async beginTransaction(owner: DatabaseConnection): Promise<void> {
    while (this.#transaction) await this.#transaction.ended;
    this.#run(CompiledQuery.raw('begin'));
    let end = (): void => undefined;
    this.#transaction = { owner, ended: new Promise((resolve) => (end = resolve)), end };
  }

  async commitTransaction(): Promise<void> {
    this.#run(CompiledQuery.raw('commit'));
    this.#endTransaction();
    await this.disk.sync();
  }

  rollbackTransaction(owner: DatabaseConnection): Promise<void> {
    if (this.#transaction?.owner !== owner) return Promise.resolve();
    try {
      // SQLite has already rolled back after some faults, such as a full disk.
      if (this.file.inTransaction) this.#run(CompiledQuery.raw('rollback'));
    } finally {
      this.#endTransaction();
    }
    return Promise.resolve();
  }

  async destroy(): Promise<void> {
    await this.disk.close();
    this.file.close();
  }

  /** The result with no waiting, unless the query has to wait: for the disk, or for someone else's transaction. */
  runAtOnce(query: Query, inTransaction: boolean): QueryResult<unknown> | undefined {
    const mayRun = this.#transaction ? inTransaction : ONLY_READS.test(query.sql);
    return mayRun ? this.#run(query) : undefined;
  }

  #endTransaction(): void {
    this.#transaction?.end();
    this.#transaction = undefined;
  }

  async #execute<Row>(connection: DatabaseConnection, query: CompiledQuery): Promise<QueryResult<Row>> {
    while (this.#transaction && this.#transaction.owner !== connection) await this.#transaction.ended;
    const result = this.#run(query);
    if (!this.#transaction && !ONLY_READS.test(query.sql)) await this.disk.sync();
    return result as QueryResult<Row>;
  }

  #run({ sql, parameters }: Query): QueryResult<unknown> {
    const { native, columns, isSingle } = this.#statements.memo(sql);
    if (!columns) return { rows: [], numAffectedRows: BigInt(native.run(parameters).changes) };
    if (!isSingle) return { rows: (native.all(parameters) as unknown[][]).map((values) => toRow(columns, values)) };
    const values = native.get(parameters) as unknown[] | undefined;
    return { rows: values ? [toRow(columns, values)] : [] };
  }
}

/** How `prepared` finds the driver behind a database. */
export class DirectAdapter extends SqliteAdapter {
  constructor(readonly driver: SqliteDriver) {
    super();
  }
}
