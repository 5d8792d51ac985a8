// A plain static server, under a sub-path, with no special headers.
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';

const BASE = '/tools/sluice/';
const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

export async function serve(folder) {
  const server = createServer(({ url }, response) => {
    const path = join(folder, url.slice(BASE.length) || 'index.html');
    if (!url.startsWith(BASE) || !existsSync(path)) return response.writeHead(404).end();
    response
      .writeHead(200, { 'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream' })
      .end(readFileSync(path));
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  const stop = () => {
    server.closeAllConnections();
    server.close();
  };
  return { address: `http://localhost:${server.address().port}${BASE}`, stop };
}

export const served = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);
