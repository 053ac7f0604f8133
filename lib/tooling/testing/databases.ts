import { afterAll, describe } from 'vitest';
import { hasPostgres, startPostgres } from './postgres';

/** Runs a suite on each database. `fresh` gives the settings for a new, empty one. */
export function describeEachDatabase(title, suite) {
  describe(`${title}, on SQLite`, () => suite(async () => ({})));
  describe.skipIf(!hasPostgres)(`${title}, on PostgreSQL`, () => {
    let starting;
    afterAll(async () => (await starting)?.dispose());
    suite(async () => ({ DATABASE_URL: await (await (starting ??= startPostgres())).newDatabase() }));
  });
}
