import { once } from 'node:events';
import { createServer } from 'node:http';
import { WebSocketServer } from 'ws';
import { parse } from 'yaml';
import { hasCaddy, startCaddy } from '../../lib/tooling/testing/caddy';
import { hasOpenssl, issueCertificate } from '../../lib/tooling/testing/certificates';
import { hasNginx, startNginx } from '../../lib/tooling/testing/nginx';
import { freePort } from '../../lib/tooling/testing/processes';
import { RECIPES } from '../../lib/tooling/testing/recipes';
import { hasTraefik, startTraefik } from '../../lib/tooling/testing/traefik';
import { CHROMIUM_OPTIONS } from './chromium';
import { expect } from './fixtures';
import { recipeConfig } from './recipes';
import { disposable } from './sites';

// The first two are unrelated to each other and to Scanpass, which is on 127.0.0.1.
const HOSTS = ['wiki.example', 'photos.test', 'api.photos.test'];

export const WITH_GUARDED_HOSTS = {
  ...CHROMIUM_OPTIONS,
  args: [
    ...CHROMIUM_OPTIONS.args.map((arg) =>
      arg.replace('--host-resolver-rules=', `$&${HOSTS.map((host) => `MAP ${host} 127.0.0.1, `).join('')}`),
    ),
    '--ignore-certificate-errors',
  ],
};

/** A site that knows nothing of Scanpass. Pages and WebSockets alike tell what their request held. */
export async function startEchoSite() {
  const port = await freePort();
  const echo = ({ method, url, headers }, bytes) => JSON.stringify({ method, url, headers, bytes });
  const server = createServer({ maxHeaderSize: 64 * 1024 }, (request, response) => {
    if (request.url === '/sw.js')
      return response.writeHead(200, { 'content-type': 'text/javascript' }).end(RECIPES['service-worker.js']);
    const headers = {
      'content-type': 'text/plain',
      'set-cookie': 'theme=dark; Path=/',
      'cache-control': 'no-store',
      'access-control-allow-origin': request.headers.origin ?? 'null',
      'access-control-allow-credentials': 'true',
    };
    let bytes = 0;
    request.on('data', (chunk) => (bytes += chunk.length));
    request.on('end', () => response.writeHead(200, headers).end(echo(request, bytes)));
  });
  new WebSocketServer({ server }).on('connection', (socket, request) => {
    socket.send(echo(request));
    socket.close();
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return { port, dispose: disposable(server) };
}

/**
 * `start` takes the recipe in the docs, and with `isOpen` adds its exceptions. `fit` gives a site's block with this test's addresses.
 * `paste` runs a recipe for plain http as it is, but on loopback only.
 */
export const PROXIES = {
  nginx: {
    isInstalled: hasNginx && hasOpenssl,
    paste: (port, recipe) => startNginx(port, recipe.replace('listen ', '$&127.0.0.1:')),
    start({ port, fit, certificate, isOpen }) {
      const [maps, server] = RECIPES['gate.nginx.conf']
        .replace('listen 443', `listen 127.0.0.1:${port}`)
        .replace('/etc/ssl/wiki.pem', certificate.cert)
        .replace('/etc/ssl/wiki.key', certificate.key)
        .replace('location / {\n', (line) =>
          isOpen ? RECIPES['gate-path.nginx.conf'] + line + RECIPES['gate-preflight.nginx.conf'] : line,
        )
        .split(/^(?=server \{)/m);
      const blocks = HOSTS.map((host) => fit(server.replace('server_name wiki.example', `server_name ${host}`), host));
      // The recipe must not count on nginx's default, which drops such headers.
      return startNginx(port, `underscores_in_headers on; ${maps} ${blocks.join('')}`);
    },
  },
  Caddy: {
    isInstalled: hasCaddy && hasOpenssl,
    paste: startCaddy,
    start({ port, fit, scheme, certificate, isOpen }) {
      const more =
        (scheme === 'https' ? `tls ${certificate.cert} ${certificate.key}\n` : '') +
        (isOpen ? RECIPES['gate-open.Caddyfile'] : '');
      const recipe = RECIPES['gate.Caddyfile']
        .replace('\n', () => `\n${more}`)
        .replace('forward_auth', isOpen ? '$& @guarded' : '$&');
      const blockOf = (host) => fit(recipe, host).replace('Host wiki.example', `Host ${host}:${port}`);
      return startCaddy(port, HOSTS.map(blockOf).join(''));
    },
  },
  Traefik: {
    isInstalled: hasTraefik && hasOpenssl,
    paste: (port, recipe) => startTraefik(port, parse(recipe)),
    start({ port, fit, isOpen }) {
      const http = { routers: {}, middlewares: {}, services: {} };
      for (const host of HOSTS) {
        const name = host.replaceAll('.', '-');
        for (const title of ['gate.traefik.yml', ...(isOpen ? ['gate-open.traefik.yml'] : [])]) {
          const text = fit(RECIPES[title], host).replaceAll('wiki.example', host).replaceAll('wiki-example', name);
          for (const [part, entries] of Object.entries(parse(text).http)) Object.assign(http[part], entries);
        }
        if (isOpen) http.routers[name].middlewares.unshift('preflight');
      }
      return startTraefik(port, { http });
    },
  },
};

/** Scanpass, and sites behind the proxy: the docs' wiki for staff, and photos with its API for everyone. */
export async function startGuardedSites(
  { start, scheme = 'https', isOpen, sitePorts = {} },
  launch,
  owned,
  settings = {},
) {
  const port = await freePort();
  const originOf = (host) => `${scheme}://${host}:${port}`;
  const [wiki, photos, api] = HOSTS.map(originOf);
  const apps = [
    { ...recipeConfig('gate.yaml').apps[0], gate: [wiki] },
    { client_id: 'photos', name: 'Photos', gate: [photos, api], allow: ['everyone'] },
  ];
  const server = await launch({ config: { apps }, TRUST_PROXY: '1', ...settings });
  const site = owned(await startEchoSite());
  const fit = (block, host) =>
    block
      .replaceAll('https://app.wiki.example', photos)
      .replaceAll('https://wiki.example', originOf(host))
      .replaceAll('127.0.0.1:3000', `127.0.0.1:${server.port}`)
      .replaceAll('127.0.0.1:8080', `127.0.0.1:${sitePorts[host] ?? site.port}`);
  owned(await start({ port, fit, scheme, isOpen, certificate: owned(issueCertificate()) }));
  return { server, wiki, photos, api };
}

/** Waits until the page is the site's at this URL, and gives the request that the site saw. */
export async function landed(page, address) {
  await expect(page).toHaveURL(address);
  const seen = JSON.parse(await page.locator('pre').innerText());
  expect(new URL(address).origin + seen.url).toBe(address.split('#')[0]);
  return seen;
}
