import { defineConfig } from 'playwright/test';
import { CHROMIUM_OPTIONS } from './support/chromium';

export default defineConfig({
  outputDir: '../test-results',
  timeout: 90_000,
  expect: { timeout: 15_000 },
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: { launchOptions: CHROMIUM_OPTIONS },
  projects: [
    { name: 'memory' },
    { name: 'redis', use: { store: 'redis' }, testMatch: ['api/*.spec.ts', 'round-trip.spec.ts'] },
  ],
});
