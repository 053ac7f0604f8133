// `npm run bench` runs every part; `npm run bench -- standard logins` runs those. ROUNDS sets the number of rounds.
import { cpus } from 'node:os';
import { confirm } from './confirm';
import { openPages } from './open-pages';
import { outage } from './outage';
import { pages } from './pages';
import { ROUNDS, say } from './report';
import { roundTrips } from './round-trips';
import { size } from './size';
import { soak } from './soak';
import { gateCheck, ownRoutes, standardRoutes } from './throughput';
import { upgrade } from './upgrade';
import { logins, memory } from './waiting';

const PARTS = {
  standard: standardRoutes,
  gate: gateCheck,
  own: ownRoutes,
  memory,
  logins,
  'round-trips': roundTrips,
  'open-pages': openPages,
  pages,
  confirm,
  outage,
  size,
  upgrade,
  soak,
};

const asked = process.argv.slice(2);
if (asked.some((part) => !(part in PARTS))) throw new Error(`The parts are: ${Object.keys(PARTS).join(', ')}.`);
console.log(`\nNode ${process.version} on ${cpus()[0].model}; medians of up to ${ROUNDS} rounds`);
for (const part of asked.length > 0 ? asked : Object.keys(PARTS)) {
  console.log(`\n== ${part}`);
  await PARTS[part]().catch((error) => {
    say(`FAILED: ${error.stack}`);
    process.exitCode = 1;
  });
}
// A part that ran out of time may have left requests waiting.
process.exit();
