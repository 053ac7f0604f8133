import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';

const styles = readFileSync(new URL('public/assets/pages.css', import.meta.url), 'utf8');

/** @type {import('next').NextConfig} */
const config = {
  poweredByHeader: false,
  agentRules: false,
  // `npm test` checks the types, so that a first `npm start` need not wait for it.
  typescript: { ignoreBuildErrors: true },
  serverExternalPackages: [
    '@next/env',
    '@photostructure/sqlite',
    'prom-client',
    'ioredis',
    'rate-limiter-flexible',
    'oidc-provider',
    'light-my-request',
    'undici',
  ],
  // A phone reaches `npm run dev` by this machine's address on the local network.
  allowedDevOrigins: ['127.0.0.1', '10.*.*.*', '172.*.*.*', '192.168.*.*', '*.local'],
  env: { PAGE_STYLES: styles, PAGE_STYLES_VERSION: hash('sha256', styles).slice(0, 12) },
  headers: () => [
    {
      source: '/assets/pages.css',
      has: [{ type: 'query', key: 'v' }],
      headers: [{ key: 'cache-control', value: 'public, max-age=31536000, immutable' }],
    },
  ],
  images: { unoptimized: true },
};

export default config;
