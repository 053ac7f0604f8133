// WebKitGTK over WebDriver, on a display of its own.

import { accepts, Daemon, freePort, removeFolder, tempFolder, until } from '../../../lib/tooling/testing/processes';
import { killGroup } from './kill-group';

async function startOnce() {
  const [port, deadPort, folder] = [await freePort(), await freePort(), tempFolder()];
  const display = await new Daemon(
    process.env.XVFB_PATH,
    ['-displayfd', '1', '-screen', '0', '1280x1024x24', '-nolisten', 'tcp', '-noreset'],
    {
      isReady: (output) => /^\d+$/m.test(output),
    },
  ).start();
  const env = {
    PATH: process.env.PATH,
    HOME: folder,
    DISPLAY: `:${/^\d+$/m.exec(display.output)[0]}`,
    WEBKIT_DISABLE_DMABUF_RENDERER: '1',
    // Or it would start a bus, which outlives it.
    DBUS_SESSION_BUS_ADDRESS: 'disabled:',
    NO_AT_BRIDGE: '1',
  };
  const driver = new Daemon(process.env.WEBKIT_DRIVER_PATH, ['--host=127.0.0.1', `--port=${port}`], {
    env,
    detached: true,
    isReady: () => accepts(port),
  });
  const dispose = async () => {
    await killGroup(driver);
    await display.stop();
    removeFolder(folder);
  };

  let address = `http://127.0.0.1:${port}/session`;
  const send = async (path, body) => {
    const signal = AbortSignal.timeout(path ? 30_000 : 12_000);
    const response = await fetch(address + path, { method: 'POST', body: JSON.stringify(body), signal });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };
  const dead = `127.0.0.1:${deadPort}`;
  const proxy = { proxyType: 'manual', httpProxy: dead, sslProxy: dead, noProxy: ['127.0.0.1', 'localhost'] };
  try {
    await driver.start();
    address += `/${(await send('', { capabilities: { alwaysMatch: { pageLoadStrategy: 'none', proxy } } })).sessionId}`;
  } catch (error) {
    await dispose();
    throw error;
  }

  const run = async (expression, inFrame) => {
    await send('/frame', { id: null });
    if (inFrame) await send('/frame', { id: 0 });
    return send('/execute/sync', { script: `return (${expression})`, args: [] });
  };
  const perform = (source) => send('/actions', { actions: [{ id: source.type, ...source }] });
  return {
    run,
    async goto(url) {
      await run('window.left = true');
      await send('/url', { url });
      await until(url, () => run('!window.left').catch(() => false));
    },
    type: (text) =>
      perform({
        type: 'key',
        actions: [...text].flatMap((value) => ['keyDown', 'keyUp'].map((type) => ({ type, value }))),
      }),
    click: ({ x, y }) =>
      perform({
        type: 'pointer',
        actions: [{ type: 'pointerMove', x, y }, ...['pointerDown', 'pointerUp'].map((type) => ({ type, button: 0 }))],
      }),
    dispose,
  };
}

/** About one start in six, the driver never answers the request for a session. No page is involved by then. */
export async function startWebKit(triesLeft = 5) {
  try {
    return await startOnce();
  } catch (error) {
    if (error.name !== 'TimeoutError' || triesLeft === 1) throw error;
    return startWebKit(triesLeft - 1);
  }
}
