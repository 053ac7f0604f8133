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
  images: { unoptimized: true },
};

export default config;
