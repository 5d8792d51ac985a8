import { messageOf } from '$lib/data/errors';
import { createServer, type Server } from 'node:http';
import { parseArgs } from 'node:util';
import { serveApp } from '../serve-app';
import { DEFAULT_PORT } from './address';
import { describeProxy, forward, isForServer, parseTarget } from './proxy';

const USAGE = `Usage: hop-gui [--port PORT] [--proxy URL]
Serves Sluice at http://localhost:${DEFAULT_PORT}/.
The browser keeps projects per address, so another port shows other projects.
With --proxy, the app reaches the one server at that URL through hop-gui. Apache Hop's server needs that.`;

/** Resolves with an exit code, or with nothing once it is serving. */
export async function main(args: string[], buildApp: () => Promise<string>): Promise<number | undefined> {
  let port: number;
  let target: string | undefined;
  try {
    const { values } = parseArgs({
      args,
      options: { port: { type: 'string' }, proxy: { type: 'string' }, help: { type: 'boolean', short: 'h' } },
    });
    if (values.help) {
      console.log(USAGE);
      return 0;
    }
    target = values.proxy === undefined ? undefined : parseTarget(values.proxy);
    port = Number(values.port ?? DEFAULT_PORT);
    if (!Number.isInteger(port) || port < 1 || port > 65535)
      throw new Error(`'${values.port}' is not a port.`);
  } catch (error) {
    console.error(`${messageOf(error)}\n${USAGE}`);
    return 9;
  }
  try {
    await listen(makeServer(await buildApp(), target), port);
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
  if (target) console.log(`It reaches ${target} through this address.`);
  return undefined;
}

function makeServer(folder: string, target: string | undefined): Server {
  const app = serveApp(folder);
  return createServer((request, response) => {
    if (request.url === '/proxy.json') describeProxy(target, response);
    else if (target && isForServer(request)) forward(target, request, response);
    else app(request, response);
  });
}

function listen(server: Server, port: number): Promise<void> {
  return new Promise((resolve, reject) => server.once('error', reject).listen(port, '127.0.0.1', resolve));
}
