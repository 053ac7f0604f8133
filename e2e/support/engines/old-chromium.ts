// Playwright cannot attach to a Chromium this old, so this speaks the DevTools protocol itself.

import { once } from 'node:events';
import WebSocket from 'ws';
import { Daemon, freePort, removeFolder, tempFolder, until } from '../../../lib/tooling/testing/processes';
import { killGroup } from './kill-group';

async function connect(address, onEvent) {
  const socket = new WebSocket(address, { perMessageDeflate: false });
  const waiting = new Map();
  let lastId = 0;
  socket.on('message', (text) => {
    const { id, result, error, method, params } = JSON.parse(text);
    if (method) onEvent(method, params);
    else waiting.get(id)(error ? Promise.reject(new Error(error.message)) : result);
  });
  await once(socket, 'open');
  // The browser is killed at the end, which resets the connection.
  socket.on('error', () => undefined);
  return (method, params = {}) =>
    new Promise((resolve, reject) => {
      waiting.set(++lastId, resolve);
      socket.send(JSON.stringify({ id: lastId, method, params }));
      // A command that meets a navigation may never be answered.
      setTimeout(() => reject(new Error(`${method} was not answered.`)), 10_000).unref();
    });
}

async function drive(tab, { viewport, isMobile = false, prepare }, faults) {
  const frames = new Map();
  const send = await connect(tab.webSocketDebuggerUrl, (method, params) => {
    if (method === 'Runtime.executionContextCreated') frames.set(params.context.id, params.context.auxData);
    if (method === 'Runtime.executionContextDestroyed') frames.delete(params.executionContextId);
    if (method === 'Runtime.executionContextsCleared') frames.clear();
    if (method === 'Inspector.targetCrashed') faults.push('The tab crashed.');
    if (method === 'Runtime.exceptionThrown') faults.push(params.exceptionDetails.exception?.description);
    if (method === 'Log.entryAdded' && /Content Security Policy/.test(params.entry.text))
      faults.push(params.entry.text);
  });
  for (const domain of ['Inspector', 'Page', 'Runtime', 'Log', 'Network']) await send(`${domain}.enable`);
  await send('Network.setExtraHTTPHeaders', { headers: { 'Accept-Language': 'en' } });
  await send('Emulation.setDeviceMetricsOverride', { ...viewport, deviceScaleFactor: 1, mobile: isMobile });
  if (prepare) await send('Page.addScriptToEvaluateOnNewDocument', { source: `(${prepare})()` });
  const tabId = (await send('Page.getResourceTree')).frameTree.frame.id;

  const run = async (expression, inFrame) => {
    const [contextId] = [...frames].findLast(([, { frameId }]) => (frameId !== tabId) === Boolean(inFrame)) ?? [];
    if (!contextId) throw new Error('There is no such document yet.');
    const options = { expression, contextId, returnByValue: true, userGesture: true };
    const { result, exceptionDetails } = await send('Runtime.evaluate', options);
    if (exceptionDetails) throw new Error(exceptionDetails.exception.description);
    return result.value;
  };

  return {
    run,
    async goto(url) {
      await run('window.left = true').catch(() => undefined);
      await send('Page.navigate', { url });
      await until(url, () => run('!window.left').catch(() => false));
    },
    type: async (text) => {
      for (const letter of text) await send('Input.dispatchKeyEvent', { type: 'char', text: letter });
    },
    async click({ x, y }) {
      for (const type of ['mousePressed', 'mouseReleased'])
        await send('Input.dispatchMouseEvent', { type, x, y, button: 'left', clickCount: 1 });
    },
    async press(windowsVirtualKeyCode) {
      const text = windowsVirtualKeyCode === 13 ? '\r' : undefined;
      await send('Input.dispatchKeyEvent', { type: text ? 'keyDown' : 'rawKeyDown', windowsVirtualKeyCode, text });
      await send('Input.dispatchKeyEvent', { type: 'keyUp', windowsVirtualKeyCode });
    },
    screenshot: async () => Buffer.from((await send('Page.captureScreenshot')).data, 'base64'),
  };
}

/** A browser and its first tab. `faults` collects its crashes, script errors and breaches of the security policy. */
export async function startOldChromium(path, options, faults) {
  const [port, deadPort, folder] = [await freePort(), await freePort(), tempFolder()];
  const args = [
    ...['--headless', '--no-sandbox', '--no-zygote', '--disable-gpu', '--disable-dev-shm-usage', '--hide-scrollbars'],
    '--disable-background-networking',
    `--proxy-server=127.0.0.1:${deadPort}`,
    '--proxy-bypass-list=127.0.0.1;localhost',
    `--remote-debugging-port=${port}`,
    `--user-data-dir=${folder}`,
    `--user-agent=${options.userAgent}`,
    ...(options.optimiseAll ? ['--js-flags=--always-opt'] : []),
    'about:blank',
  ];
  const findTab = (otherThan) =>
    fetch(`http://127.0.0.1:${port}/json/list`).then(
      async (response) => (await response.json()).find(({ type, id }) => type === 'page' && id !== otherThan),
      () => undefined,
    );
  const browser = await new Daemon(path, args, { detached: true, isReady: () => findTab() }).start();

  const first = await findTab();
  return {
    ...(await drive(first, options, faults)),
    popup: async () => drive(await until('a popup', () => findTab(first.id), 15_000), options, faults),
    dispose: () => killGroup(browser).then(() => removeFolder(folder)),
  };
}
