// What answers at a server's address or, if nothing fit does, why not and what to do about it.
import { UserError } from '$lib/data/errors';
import { Unreachable, WrongLogin, type Connection } from './connection';
import { PROTOCOL, type ServerInfo } from './messages/native';
import { isLoopback } from './server-address';

export type Identity = ServerInfo | { readonly product: 'Hop' };

export class ConnectionProblem extends UserError {
  constructor(
    readonly kind:
      'Unreachable' | 'Wrong password' | 'Origin not allowed' | 'Mixed content' | 'Not a Hop server',
    message: string,
  ) {
    super(message);
  }
}

const TIMEOUT_MS = 10_000;

export async function identify(connection: Connection): Promise<Identity> {
  try {
    return await ask(connection);
  } catch (error) {
    if (error instanceof WrongLogin) {
      const advice =
        "Correct them in the server's settings. A server on loopback takes cluster and cluster unless it was given others.";
      throw new ConnectionProblem('Wrong password', `${error.message} ${advice}`);
    }
    throw error instanceof Unreachable ? await explainSilence(connection, error) : error;
  }
}

async function ask(connection: Connection): Promise<Identity> {
  const info = await connection.send('sluice/info', { timeout: TIMEOUT_MS });
  if (info.status === 403) throw connection.refusal(info);
  if (info.status === 200 && info.text().startsWith('{"product":"Sluice"')) {
    const identity: ServerInfo = JSON.parse(info.text());
    // A later server still speaks this protocol, and Hop's serves for an earlier one.
    if (identity.protocol >= PROTOCOL) return identity;
  }
  // The status of a run that does not exist is the cheapest reply that only a Hop Server gives.
  const query = { xml: 'Y', name: '-', id: crypto.randomUUID() };
  const status = await connection.send('hop/pipelineStatus/', { query, timeout: TIMEOUT_MS });
  if (status.text().includes('<webresult>')) return { product: 'Hop' };
  throw new ConnectionProblem(
    'Not a Hop server',
    `Something answers for ${connection.label}, but not as a Hop server does. Check the port and the web app name.`,
  );
}

/** A browser gives one error for every cause, so other requests must tell them apart. */
async function explainSilence(connection: Connection, silence: Unreachable): Promise<ConnectionProblem> {
  const { network, label, address } = connection;
  const { protocol, hostname } = new URL(address.url);
  const answer = (mode: RequestMode): Promise<Response | undefined> =>
    network
      .fetch(connection.urlOf('health'), {
        mode,
        credentials: 'omit',
        signal: AbortSignal.timeout(TIMEOUT_MS),
      })
      .catch(() => undefined);

  if (network.origin?.startsWith('https:') && protocol === 'http:' && !isLoopback(hostname)) {
    return new ConnectionProblem(
      'Mixed content',
      `This page came over HTTPS, so the browser will not call ${label} over plain HTTP. Start the server with --tls-cert and --tls-key and tick 'Use HTTPS', or open the app that the server serves with --app.`,
    );
  }
  const health = network.origin ? await answer('cors') : undefined;
  if (health?.ok) {
    return new ConnectionProblem(
      'Origin not allowed',
      `Pages from ${network.origin} may not call ${label}. Start it with --allow-origin ${network.origin}`,
    );
  }
  if (network.origin && !health && (await answer('no-cors'))) {
    return new ConnectionProblem(
      'Origin not allowed',
      `No web page may call ${label}, which is how Apache Hop's server behaves. Start the app with hop-gui --proxy ${address.url}`,
    );
  }
  const trust = network.origin
    ? 'this browser trusts its certificate'
    : 'NODE_EXTRA_CA_CERTS names its certificate';
  const last = protocol === 'https:' ? trust : 'it does not expect HTTPS';
  return new ConnectionProblem(
    'Unreachable',
    `${silence.message} Check that it is running, that the host and port are right, and that ${last}.`,
  );
}
