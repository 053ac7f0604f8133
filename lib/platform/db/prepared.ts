import type { Compilable, CompiledQuery, QueryResult } from 'kysely';
import type { Database } from './tables';

class Slot {
  constructor(readonly name: PropertyKey) {}
}

const SLOTS = new Proxy({}, { get: (_target, name) => new Slot(name) });

/**
 * For queries that run all day, since building one costs more than running it. `build` is called once for each database,
 * with stand-ins: it may put each value into the query, but not look at it.
 */
export function prepared<Values extends object, Row>(
  build: (db: Database, values: Values) => Compilable<Row>,
): (db: Database, values: Values) => Promise<QueryResult<Row>> {
  const compiled = new WeakMap<object, CompiledQuery<Row>>();
  return (db, values) => {
    // A database and its transactions share their adapter.
    const { adapter } = db.getExecutor();
    let query = compiled.get(adapter);
    if (!query) compiled.set(adapter, (query = build(db, SLOTS as Values).compile()));
    const parameters = query.parameters.map((given) =>
      given instanceof Slot ? values[given.name as keyof Values] : given,
    );
    return db.executeQuery({ sql: query.sql, query: query.query, queryId: query.queryId, parameters });
  };
}
