import type { RequestListener } from 'node:http';
import sirv from 'sirv';

// The page carries its own policy. A worker takes its policy from its script's headers instead.
const WORKER_POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; connect-src 'self' http: https:";

export function serveApp(folder: string): RequestListener {
  // `dev` looks files up at each request, so a rebuild needs no restart.
  const files = sirv(folder, { dev: true, etag: true });
  return (request, response) => {
    const isScript = /\.js($|\?)/.test(request.url ?? '');
    response.setHeader('Content-Security-Policy', isScript ? WORKER_POLICY : "frame-ancestors 'none'");
    response.setHeader('X-Content-Type-Options', 'nosniff');
    response.setHeader('Cross-Origin-Opener-Policy', 'same-origin');
    files(request, response);
  };
}
