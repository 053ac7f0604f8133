import { expect, onTestFinished, test, vi } from 'vitest';
import { announceReady } from './banner';

vi.mock('node:os', () => ({
  networkInterfaces: () => ({
    NordLynx: [{ address: '10.5.0.2', family: 'IPv4' }],
    'Wi-Fi': [{ address: '172.20.1.5', family: 'IPv4' }],
  }),
}));

function announce(PUBLIC_URL, isTTY, advice = undefined) {
  const before = process.stdout.isTTY;
  const print = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  onTestFinished(() => {
    process.stdout.isTTY = before;
    print.mockRestore();
  });
  process.stdout.isTTY = isTTY;
  announceReady({ settings: { HOST: '0.0.0.0', PORT: 3000, PUBLIC_URL, unset: [] }, log: { info: print } }, advice);
  return JSON.stringify(print.mock.lastCall);
}

test.for([true, false])('the banner lists the other URLs, unless one was chosen (terminal: %s)', (isTTY) => {
  expect(announce('http://172.20.1.5:3000', isTTY)).toContain('http://10.5.0.2:3000 (NordLynx)');
  expect(announce('https://login.example', isTTY)).not.toContain('10.5.0.2');
});

test.for([true, false])('it says how to become an admin, until there is one (terminal: %s)', (isTTY) => {
  expect(announce('https://login.example', isTTY, 'To become the first admin')).toContain('first admin');
  expect(announce('https://login.example', isTTY)).not.toContain('admin');
});
