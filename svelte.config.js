import adapter from '@sveltejs/adapter-static';

/** @type {import('@sveltejs/kit').Config} */
export default {
  kit: {
    adapter: adapter({ pages: 'dist/app', assets: 'dist/app' }),
    // These packages do not export all of their files.
    alias: {
      $duckdb: 'node_modules/@duckdb/duckdb-wasm/dist',
      $pglite: 'node_modules/@electric-sql/pglite/dist',
    },
    // One page with relative links works under any base path.
    paths: { relative: true },
    csp: {
      mode: 'hash',
      directives: {
        'default-src': ['self'],
        // WebAssembly reads and prints CSV. It lets no text run as script.
        'script-src': ['self', 'wasm-unsafe-eval'],
        // Users name their own servers.
        'connect-src': ['self', 'http:', 'https:'],
        'style-src': ['self'],
        // SvelteKit and bits-ui set style attributes.
        'style-src-attr': ['unsafe-inline'],
        // A graph is printed and turned into a PNG through an SVG blob.
        'img-src': ['self', 'blob:', 'data:'],
        'object-src': ['none'],
        'base-uri': ['none'],
        'form-action': ['none'],
      },
    },
  },
};
