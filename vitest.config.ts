import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { $lib: fileURLToPath(new URL('src/lib', import.meta.url)) } },
  test: {
    include: ['tests/**/*.test.ts'],
    globalSetup: 'scripts/build-database-process.js',
    env: { TZ: 'UTC' },
    // The icon library is thousands of modules, and one file once bundled.
    deps: { optimizer: { ssr: { enabled: true, include: ['lucide'] } } },
    testTimeout: 60_000,
    // Many tests mostly wait, for a server or a process.
    maxWorkers: '100%',
  },
});
