import { messageOf } from '$lib/data/errors';
import { createServer, type Server } from 'node:http';
import { parseArgs } from 'node:util';
import sirv from 'sirv';

/** A browser keeps projects per address, so the app never moves to another port by itself. */
const DEFAULT_PORT = 8484;

const USAGE = `Usage: hop-gui [--port PORT]
Serves Sluice at http://localhost:${DEFAULT_PORT}/.
The browser keeps projects per address, so another port shows other projects.`;

// The page carries its own policy. A worker takes its policy from its script's headers instead.
const WORKER_POLICY = "default-src 'none'; script-src 'self'; worker-src 'self'; connect-src 'self'";

/** Resolves with an exit code, or with nothing once it is serving. */
export async function main(args: string[], buildApp: () => Promise<string>): Promise<number | undefined> {
  let port: number;
  try {
    const { values } = parseArgs({
      args,
      options: { port: { type: 'string' }, help: { type: 'boolean', short: 'h' } },
    });
    if (values.help) {
      console.log(USAGE);
      return 0;
    }
    port = Number(values.port ?? DEFAULT_PORT);
    if (!Number.isInteger(port) || port < 1 || port > 65535)
      throw new Error(`'${values.port}' is not a port.`);
  } catch (error) {
    console.error(`${messageOf(error)}\n${USAGE}`);
    return 9;
  }
  try {
    await listen(serveApp(await buildApp()), port);
  } catch (error) {
    const taken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    console.error(
      taken
        ? `Port ${port} is taken. If Sluice is running already, open http://localhost:${port}/.`
        : messageOf(error),
    );
    return 1;
  }
  console.log(`Sluice is at http://localhost:${port}/`);
  return undefined;
}

function serveApp(folder: string): Server {
  // `dev` looks files up at each request, so a rebuild needs no restart.
  const files = sirv(folder, { dev: true, etag: true });
  return createServer((request, response) => {
    const isScript = /\.js($|\?)/.test(request.url ?? '');
    response.setHeader('Content-Security-Policy', isScript ? WORKER_POLICY : "frame-ancestors 'none'");
    response.setHeader('X-Content-Type-Options', 'nosniff');
    response.setHeader('Cross-Origin-Opener-Policy', 'same-origin');
    files(request, response);
  });
}

function listen(server: Server, port: number): Promise<void> {
  return new Promise((resolve, reject) => server.once('error', reject).listen(port, '127.0.0.1', resolve));
}
