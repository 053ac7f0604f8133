import { PostgresAdapter, type SelectQueryBuilder } from 'kysely';
import type { Database } from './tables';

export function isPostgres(db: Database): boolean {
  return db.getExecutor().adapter instanceof PostgresAdapter;
}

/** For chores: passes over rows that a request or another node is changing, so that neither waits for the other. */
export function unlessBusy<Tables, Table extends keyof Tables, Row>(
  db: Database,
  rows: SelectQueryBuilder<Tables, Table, Row>,
): SelectQueryBuilder<Tables, Table, Row> {
  return isPostgres(db) ? rows.forUpdate().skipLocked() : rows;
}
