// `npm run bench` runs every part; `npm run bench -- throughput` runs one. ROUNDS sets the number of rounds.

import { cpus } from 'node:os';
import { measureOutage } from './outage';
import { measurePages } from './pages';
import { SERVERS, withServer } from './servers';
import { medians } from './statistics';
import { measureThroughput } from './throughput';
import { measureLogins, measureMemory } from './waiting';

const ROUNDS = Number(process.env.ROUNDS ?? 3);

const figure = (value) => (value === undefined ? '' : value.toLocaleString('en', { maximumSignificantDigits: 3 }));

function printTable(columns, results) {
  console.log(`\n| | ${Object.values(columns).join(' | ')} |`);
  for (const [name, result] of Object.entries(results)) {
    console.log(
      `| ${SERVERS[name]?.label ?? name} | ${Object.keys(columns)
        .map((field) => figure(result[field]))
        .join(' | ')} |`,
    );
  }
}

function judge(what, value, sign, target, alongside) {
  const met = sign === '>=' ? value >= target : value <= target;
  const redis = alongside === undefined ? '' : `; with Redis ${figure(alongside)}`;
  console.log(`${met ? 'met   ' : 'MISSED'} ${what}: ${figure(value)} (target ${sign} ${target})${redis}`);
}

/** The servers take turns within each round, so that a slow minute of the machine falls on all of them. */
async function compare(names, measure) {
  const rounds = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++)
    for (const name of names) rounds[name].push(await withServer(name, measure));
  const results = Object.fromEntries(names.map((name) => [name, medians(rounds[name])]));
  const judgeRatio = (field, peer, sign, target) => {
    const [embedded, redis] = [results.scanpass, results.redis].map((own) => own[field] / results[peer][field]);
    judge(`${field} against ${SERVERS[peer].label}`, embedded, sign, target, redis);
  };
  return { results, judgeRatio };
}

const PARTS = {
  async throughput() {
    const { results, judgeRatio } = await compare(
      ['scanpass', 'redis', 'slow', 'oidc', 'betterAuth'],
      measureThroughput,
    );
    printTable({ creations: 'Codes a second', polls: 'Polls a second' }, results);
    for (const field of ['creations', 'polls']) {
      judgeRatio(field, 'oidc', '>=', 1.5);
      judgeRatio(field, 'betterAuth', '>=', 10);
    }
  },

  async memory() {
    const { results, judgeRatio } = await compare(['scanpass', 'redis', 'bare'], measureMemory);
    printTable(
      {
        residentKb: 'Resident KB a screen',
        heapKb: 'Heap KB a screen',
        baseMb: 'MB with no screens',
        exitMs: 'SIGTERM to exit, ms',
      },
      results,
    );
    judgeRatio('residentKb', 'bare', '<=', 2.5);
    judge('Redis commands for idle screens', results.redis.idleCommands, '<=', 0);
    judge('ms from SIGTERM to exit', results.scanpass.exitMs, '<=', 2000, results.redis.exitMs);
  },

  async logins() {
    const { results, judgeRatio } = await compare(['scanpass', 'redis', 'bare'], measureLogins);
    printTable(
      {
        p50: 'Confirm p50, ms',
        p99: 'p99, ms',
        loginsPerSecond: 'Logins a second',
        cpuFew: 'CPU ms among 1,000',
        cpuMany: 'among 10,000',
      },
      results,
    );
    for (const field of ['p50', 'p99']) judgeRatio(field, 'bare', '<=', 4);
    judge('cost of a login from 1,000 to 10,000 screens', results.scanpass.growth, '<=', 1.2, results.redis.growth);
  },

  async pages() {
    printTable(
      { kb: 'KB until the QR code', localMs: 'ms on loopback', slowMs: 'ms at 4 Mbit/s and 100 ms' },
      await withServer('scanpass', measurePages),
    );
  },

  async outage() {
    const rounds = [];
    while (rounds.length < ROUNDS) rounds.push(await measureOutage());
    console.log();
    judge('ms until the slowest 503, with every store frozen', medians(rounds).slowestMs, '<=', 2000);
  },
};

const asked = process.argv.slice(2);
if (asked.some((part) => !(part in PARTS))) throw new Error(`The parts are: ${Object.keys(PARTS).join(', ')}.`);
console.log(`\nNode ${process.version} on ${cpus()[0].model}; medians of ${ROUNDS} rounds`);
for (const part of asked.length > 0 ? asked : Object.keys(PARTS)) await PARTS[part]();
