import { freePort } from '../../lib/tooling/testing/processes';

/** Passkeys need a name, and this is the one that works without https. Pages are at `origin`. */
export async function launchOnLocalhost(launch, settings) {
  const PORT = await freePort();
  const origin = `http://localhost:${PORT}`;
  return Object.assign(await launch({ PORT, PUBLIC_URL: origin, ...settings }), { origin });
}

/** Gives the page Chromium's virtual authenticator, with a finger always on it. */
export async function withAuthenticator(page) {
  const cdp = await page.context().newCDPSession(page);
  await cdp.send('WebAuthn.enable');
  const options = {
    protocol: 'ctap2',
    transport: 'internal',
    hasResidentKey: true,
    hasUserVerification: true,
    isUserVerified: true,
    automaticPresenceSimulation: true,
  };
  const { authenticatorId } = await cdp.send('WebAuthn.addVirtualAuthenticator', { options });
  return Object.assign(page, {
    recognizesFinger: (isUserVerified) => cdp.send('WebAuthn.setUserVerified', { authenticatorId, isUserVerified }),
  });
}

/** Counts the taps on a page, across its navigations. */
export async function countTaps(page) {
  const counter = { taps: 0 };
  await page.exposeFunction('tapped', () => (counter.taps += 1));
  await page.addInitScript(() => addEventListener('pointerdown', () => globalThis.tapped(), true));
  return counter;
}
