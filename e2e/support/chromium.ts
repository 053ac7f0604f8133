/** Stands for a LAN address: Chromium maps it to loopback, but does not treat it as a secure context. */
export const LAN_HOST = 'scanpass-lan.local';

/** Stands for a name on the internet. Chromium maps it to loopback too. */
export const PUBLIC_HOST = 'login.scanpass.test';

/** For what only the whole browser has: a profile's settings, and a camera. */
export const WHOLE_BROWSER = { executablePath: process.env.CHROMIUM_PATH };

export const CHROMIUM_OPTIONS = {
  // The same engine, which opens a page with a third of the work because it builds no toolbar around it.
  executablePath: process.env.CHROMIUM_SHELL_PATH ?? process.env.CHROMIUM_PATH,
  args: [
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    '--disable-quic',
    '--no-proxy-server',
    // Nothing but loopback can be reached.
    `--host-resolver-rules=MAP ${LAN_HOST} 127.0.0.1, MAP ${PUBLIC_HOST} 127.0.0.1, MAP localhost 127.0.0.1, MAP *.localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`,
  ],
};
