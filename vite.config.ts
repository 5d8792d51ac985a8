import { sveltekit } from '@sveltejs/kit/vite';
import { defineConfig } from 'vite';
import { lazyCatalogue } from './scripts/lazy-catalogue.js';
import { withoutRuns } from './scripts/without-runs.js';

export default defineConfig({
  plugins: [lazyCatalogue(), withoutRuns(), sveltekit()],
  worker: { format: 'es', plugins: () => [lazyCatalogue({ forPage: false })] },
  // They find their files beside themselves.
  optimizeDeps: { exclude: ['@electric-sql/pglite', '@sqlite.org/sqlite-wasm'] },
  build: {
    // The first versions with `light-dark()`, on which the themes rest.
    cssTarget: ['chrome123', 'firefox120', 'safari17.5'],
    // The content security policy allows no fonts from data: addresses.
    assetsInlineLimit: 0,
  },
});
