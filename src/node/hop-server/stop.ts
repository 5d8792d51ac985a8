import { UserError } from '$lib/data/errors';
import type { Logger } from '$lib/engine/log';
import { Connection } from '$lib/remote/connection';
import { originOf } from '$lib/remote/server-address';
import { nodeNetwork } from '../network';
import type { ServerConfig } from './config';

const EVERY_INTERFACE = ['0.0.0.0', '::'];

/** Asks the server that has this configuration to shut down. */
export async function stopServer(
  { host, port, tls, logins: [login] }: ServerConfig,
  log: Logger,
): Promise<void> {
  if (login.isGenerated) throw new UserError("Give the server's password with -p.");
  const url = originOf(
    tls ? 'https' : 'http',
    EVERY_INTERFACE.includes(host) ? 'localhost' : host,
    `${port}`,
    host,
  );
  const connection = new Connection({ name: '', url, ...login }, nodeNetwork);
  const reply = await connection.send('shutdown');
  if (reply.status !== 200) throw connection.refusal(reply);
  log.basic(`The server at ${url} is shutting down.`);
}
