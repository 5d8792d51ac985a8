import { defineConfig } from '@playwright/test';
import { launchOptions } from './scripts/chromium.js';

// Not the app's own port, so that tests can run beside it.
const port = Number(process.env.E2E_PORT ?? 8485);

export default defineConfig({
  testDir: 'tests/e2e',
  testMatch: '**/*.spec.ts',
  timeout: 120_000,
  expect: { timeout: 15_000 },
  workers: 2,
  reporter: 'list',
  use: {
    baseURL: `http://localhost:${port}/`,
    viewport: { width: 1280, height: 720 },
    timezoneId: 'UTC',
    // Or every test would fetch the whole offline copy. The tests of that allow it.
    serviceWorkers: 'block',
    launchOptions: launchOptions(),
  },
  webServer: { command: `node bin/hop-gui.js --port ${port}`, port, timeout: 300_000 },
});
