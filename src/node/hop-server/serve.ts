// The life of a server, from opening its store to its shutdown.
import { messageOf, UserError } from '$lib/data/errors';
import { Logger } from '$lib/engine/log';
import { isLoopback } from '$lib/remote/server-address';
import { getRequestListener } from '@hono/node-server';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ServerConfig } from './config';
import { createApp } from './http/app';
import { Runs } from './runs/runs';
import { RunStore } from './runs/store';

const PURGE_EVERY_MS = 20_000;
/** Hop's client asks every two seconds, and should learn how its run ended. */
const LAST_POLL_MS = 2500;
const LAST_REPLY_MS = 50;
/** Longer than clients keep a connection, so that they never send on one that is being closed. */
const KEEP_ALIVE_MS = 125_000;

export async function serve(
  config: ServerConfig,
  log: Logger,
  commands: URL,
  appFolder?: string,
): Promise<void> {
  const server = await makeServer(config);
  let askForShutdown!: () => void;
  const asked = new Promise<void>((resolve) => (askForShutdown = resolve));
  // The port is taken first, so that a second server on it says so, and not that the store is in use.
  const opening = listen(server, config).then(() => RunStore.open(config.dataFolder));
  const starting = opening.then(async (store) => {
    const runs = await Runs.open(store, config, log, commands);
    return {
      store,
      runs,
      listener: getRequestListener(
        createApp({ config, log, runs, commands, appFolder, shutDown: askForShutdown }).fetch,
      ),
    };
  });
  server.on(
    'request',
    (request, response) =>
      void starting.then(
        ({ listener }) => listener(request, response),
        () => response.destroy(),
      ),
  );
  const { store, runs } = await starting;

  const purge = (): void =>
    void runs.purge().catch((error) => log.error(`Cannot purge old runs: ${messageOf(error)}`));
  const timer = setInterval(purge, Math.min(PURGE_EVERY_MS, config.keepMinutes * 60_000));
  let isSignalled = false;
  for (const signal of ['SIGTERM', 'SIGINT']) {
    process.on(signal, () => {
      if (isSignalled) runs.stopAll();
      isSignalled = true;
      askForShutdown();
    });
  }
  announce(config, (server.address() as AddressInfo).port, log);
  runs.warm();

  await asked;
  clearInterval(timer);
  const active = runs.activeCount;
  log.basic(
    active > 0
      ? `Shutting down. Waiting up to ${config.shutdownSeconds} seconds for ${active} run(s) to end.`
      : 'Shutting down.',
  );
  await runs.drain();
  await sleep(active > 0 ? LAST_POLL_MS : LAST_REPLY_MS);
  server.close();
  server.closeAllConnections();
  await store.close();
}

async function makeServer({ tls }: ServerConfig): Promise<Server> {
  try {
    const options = { keepAliveTimeout: KEEP_ALIVE_MS };
    return tls ? (await import('node:https')).createServer({ ...tls, ...options }) : createServer(options);
  } catch (error) {
    throw new UserError(`The TLS certificate or its key cannot be used: ${messageOf(error)}`);
  }
}

function listen(server: Server, { host, port }: ServerConfig): Promise<void> {
  return new Promise((resolve, reject) => {
    server.once('error', (error: NodeJS.ErrnoException) => {
      const reason = {
        EADDRINUSE: 'the port is taken',
        EACCES: 'permission is denied',
        EADDRNOTAVAIL: 'this machine has no such address',
      }[error.code ?? ''];
      reject(new UserError(`Cannot listen on ${host}:${port}: ${reason ?? error.message}.`));
    });
    // Java's clients try only IPv4 for this name, whichever the system lists first.
    server.listen(port, host === 'localhost' ? '127.0.0.1' : host, resolve);
  });
}

function announce(
  { host, keepMinutes, logins: [login], tls }: ServerConfig,
  port: number,
  log: Logger,
): void {
  log.basic(`Installing timer to purge stale objects after ${keepMinutes} minutes.`);
  // Whatever the level, since nobody could log in without it.
  if (login.isGenerated)
    new Logger(log.sink, 'Basic', log.subject).basic(
      `No password is set, so until the server stops the user ${login.user} has the password: ${login.password}`,
    );
  if (!tls && !isLoopback(host)) log.warn('Without TLS, passwords and data cross the network in the clear.');
  log.basic(`Created listener for webserver @ address : ${host}:${port}`);
}
