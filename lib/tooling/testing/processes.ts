import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export { sleep };

export function tempFolder() {
  return mkdtempSync(join(tmpdir(), 'scanpass-'));
}

export function removeFolder(path) {
  rmSync(path, { recursive: true, force: true, maxRetries: 3 });
}

// Each worker draws from a block of its own, below the ports that the system hands to outgoing connections.
const PORTS_PER_WORKER = 500;
const worker = Number(process.env.TEST_PARALLEL_INDEX ?? process.env.VITEST_POOL_ID ?? 0);
let portsDrawn = Math.floor(Math.random() * PORTS_PER_WORKER);

export async function freePort() {
  for (;;) {
    const port = 12_000 + (worker % 32) * PORTS_PER_WORKER + (portsDrawn++ % PORTS_PER_WORKER);
    const probe = createServer().listen(port, '127.0.0.1');
    if (await once(probe, 'listening').catch(() => false)) {
      await once(probe.close(), 'close');
      return port;
    }
  }
}

export async function until(what, isReady, timeoutMs = 60_000) {
  const deadline = performance.now() + timeoutMs;
  for (;;) {
    const result = await isReady();
    if (result) return result;
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await sleep(25);
  }
}

export async function accepts(port) {
  const socket = connect(port, '127.0.0.1');
  const connected = await once(socket, 'connect').catch(() => false);
  socket.destroy();
  return Boolean(connected);
}

/** A child process that can be stopped, frozen and started again with the same arguments. */
export class Daemon {
  output = '';
  child;

  constructor(command, args, { isReady, ...options }) {
    Object.assign(this, { command, args, isReady, options });
  }

  get running() {
    return this.child?.exitCode === null && this.child.signalCode === null;
  }

  async start() {
    const child = (this.child = spawn(this.command, this.args, { ...this.options, stdio: ['ignore', 'pipe', 'pipe'] }));
    const earlierOutput = this.output.length;
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (this.output += text));
    const killOnExit = () => child.kill('SIGKILL');
    process.once('exit', killOnExit);
    child.once('exit', () => process.off('exit', killOnExit));
    await until(`${this.command} to start`, async () => {
      if (this.running) return this.isReady(this.output.slice(earlierOutput));
      await sleep(100);
      throw new Error(`${this.command} exited with ${child.exitCode}:\n${this.output}`);
    });
    return this;
  }

  async stop(signal = 'SIGTERM') {
    if (!this.running) return;
    const exited = once(this.child, 'exit');
    this.child.kill(signal);
    this.thaw();
    await exited;
  }

  kill() {
    return this.stop('SIGKILL');
  }

  freeze() {
    this.child.kill('SIGSTOP');
  }

  thaw() {
    this.child.kill('SIGCONT');
  }
}
