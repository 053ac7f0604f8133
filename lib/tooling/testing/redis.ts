import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { Daemon, freePort, removeFolder, tempFolder, until } from './processes';

export const hasRedis = Boolean(process.env.REDIS_SERVER_PATH);

/** A real Redis that keeps no data on disk, so it comes back empty. `config` has more lines for its file. */
export async function startRedis(config = [], ...flags) {
  const [port, folder] = [await freePort(), tempFolder()];
  const file = join(folder, 'redis.conf');
  writeFileSync(file, [`port ${port}`, 'bind 127.0.0.1', 'save ""', `dir ${folder}`, ...config].join('\n'));
  const isReady = (output) => /Ready to accept|Sentinel ID is/.test(output);
  const redis = await new Daemon(process.env.REDIS_SERVER_PATH, [file, ...flags], { isReady }).start();
  const url = `redis://127.0.0.1:${port}`;
  return Object.assign(redis, {
    port,
    url,
    async ask(...command) {
      const admin = new Redis(url, { protocol: 2 });
      return admin.call(...command).finally(() => admin.disconnect());
    },
    dispose: () => redis.kill().then(() => removeFolder(folder)),
  });
}

/** With a certificate, clients and other servers reach it by TLS, at `port`. `ask` stays on a plain port. */
export async function startServer(certificate, config = [], ...flags) {
  if (!certificate) return startRedis(config, ...flags);
  const port = await freePort();
  const tls = [
    `tls-port ${port}`,
    `tls-cert-file ${certificate.cert}`,
    `tls-key-file ${certificate.key}`,
    `tls-ca-cert-file ${certificate.ca}`,
    'tls-auth-clients no',
    'tls-replication yes',
    'tls-cluster yes',
  ];
  return Object.assign(await startRedis([...tls, ...config], ...flags), { port });
}

function urlOf(certificate, mode, servers, path = '') {
  const hosts = servers.map(({ port }) => `${certificate ? 'localhost' : '127.0.0.1'}:${port}`).join(',');
  return certificate ? `rediss${mode}://${hosts}${path}?ca_file=${certificate.ca}` : `redis${mode}://${hosts}${path}`;
}

const group = (servers, settings) => ({
  servers,
  settings,
  dispose: () => Promise.all(servers.map((server) => server.dispose())),
});

/** Each way to run Redis, as its servers and the settings that name them. Given a certificate, they use TLS. */
export const TOPOLOGIES = {
  async single(certificate) {
    const redis = await startServer(certificate);
    return group([redis], { REDIS_URL: urlOf(certificate, '', [redis]) });
  },

  async mirrored(certificate) {
    const [primary, standby] = [await startServer(certificate), await startServer(certificate)];
    return group([primary, standby], {
      REDIS_URL: urlOf(certificate, '', [primary]),
      REDIS_STANDBY_URL: urlOf(certificate, '', [standby]),
    });
  },

  async sentinel(certificate) {
    const primary = await startServer(certificate, ['repl-diskless-sync-delay 0']);
    const replica = await startServer(certificate, [`replicaof 127.0.0.1 ${primary.port}`]);
    await until('the replica', async () =>
      (await replica.ask('info', 'replication')).includes('master_link_status:up'),
    );
    const watch = [
      `sentinel monitor main 127.0.0.1 ${primary.port} 1`,
      'sentinel down-after-milliseconds main 1000',
      'sentinel failover-timeout main 3000',
    ];
    const sentinel = await startServer(certificate, watch, '--sentinel');
    await until('the sentinel', () => sentinel.output.includes('+slave'));
    return group([primary, replica, sentinel], { REDIS_URL: urlOf(certificate, '+sentinel', [sentinel], '/main') });
  },

  async cluster(certificate) {
    const nodes = [];
    for (const [first, last] of [
      [0, 5460],
      [5461, 10_922],
      [10_923, 16_383],
    ]) {
      const busPort = await freePort();
      const node = await startServer(certificate, [
        'cluster-enabled yes',
        `cluster-port ${busPort}`,
        'cluster-require-full-coverage no',
      ]);
      await node.ask('cluster', 'addslotsrange', first, last);
      for (const other of nodes) await other.ask('cluster', 'meet', '127.0.0.1', node.port, busPort);
      nodes.push(node);
    }
    const isWhole = async (node) =>
      /cluster_state:ok\s+cluster_slots_assigned:16384/.test(await node.ask('cluster', 'info'));
    for (const node of nodes) await until('the cluster', () => isWhole(node));
    return group(nodes, { REDIS_URL: urlOf(certificate, '+cluster', nodes) });
  },
};
