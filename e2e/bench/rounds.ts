import { ROUNDS, say } from './report';
import { withServer } from './servers';

// After this, a part begins no further round.
const PART_SECONDS = 6 * 60;

/** The servers take turns within each round, so that a slow minute of the machine falls on all of them. */
export async function compare(figures, names, measure, { rounds = ROUNDS, ...options } = {}) {
  const deadline = performance.now() + PART_SECONDS * 1000;
  for (let round = 1; round <= rounds && performance.now() < deadline; round++) {
    say(`Round ${round}`);
    for (const name of names) await withServer(name, (server) => measure(server, figures.round(name)), options);
  }
  figures.print();
}
