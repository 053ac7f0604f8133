// How long the first start takes on the latest release's database.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { startPostgres } from '../../lib/tooling/testing/postgres';
import { removeFolder, tempFolder } from '../../lib/tooling/testing/processes';
import { seedAccounts } from './accounts';
import { Figures } from './report';
import { SECRET } from './servers';

const ACCOUNTS = Number(process.env.ACCOUNTS ?? 1_000_000);
const LATEST_RELEASE = '013-outside-services';

export async function upgrade() {
  const figures = new Figures({ seconds: `Migrating ${ACCOUNTS.toLocaleString('en')} accounts, s` });
  for (const name of ['SQLite', 'PostgreSQL']) {
    const [cwd, postgres] = [tempFolder(), name === 'PostgreSQL' ? await startPostgres() : undefined];
    const env = {
      HOST: '127.0.0.1',
      PUBLIC_URL: 'http://127.0.0.1:3000',
      SECRET,
      DATABASE_URL: await postgres?.newDatabase(),
    };
    try {
      await seedAccounts({ cwd, env }, { accounts: ACCOUNTS, sessions: 1, activity: 2, schema: LATEST_RELEASE });
      const began = performance.now();
      await promisify(execFile)(process.execPath, [join(process.cwd(), 'dist/scanpass.js'), 'invite'], {
        cwd,
        env,
      });
      figures.round(name)({ seconds: (performance.now() - began) / 1000 });
    } finally {
      await postgres?.dispose();
      removeFolder(cwd);
    }
  }
  figures.print();
}
