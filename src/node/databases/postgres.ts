import { DatabaseError, type Connection, type DatabaseLink } from '$lib/engine/database/link';
import type { FileSystem } from '$lib/engine/host';
import { refuseOtherOptions } from '$lib/formats/sql/link-parts';
import { PostgresLink } from '$lib/formats/sql/postgres/link';
import {
  Request,
  type Answer,
  type Listener,
  type ServerError,
  type Wire,
} from '$lib/formats/sql/postgres/messages';
import { connect as openSocket } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import pg from 'pg';
import { connectTimeout, lostConnection, reasonOf, tlsOptions, type TlsCheck } from './sockets';

const OPTIONS =
  `ssl sslmode sslrootcert sslcert sslkey sslpassword sslfactory currentschema applicationname options
  connecttimeout logintimeout sockettimeout tcpkeepalive tcpnodelay stringtype defaultrowfetchsize rewritebatchedinserts
  preparethreshold preparedstatementcachequeries binarytransfer loglevel loggerlevel assumeminserverversion
  gssencmode channelbinding`.split(/\s+/);

const CHECKS: Readonly<Record<string, TlsCheck | undefined>> = {
  disable: undefined,
  allow: 'none',
  prefer: 'none',
  require: 'none',
  'verify-ca': 'issuer',
  'verify-full': 'full',
};
const CANCEL_REQUEST = 80_877_102;

export async function connectPostgres(connection: Connection, files: FileSystem): Promise<DatabaseLink> {
  refuseOtherOptions(connection, OPTIONS);
  const { options } = connection;
  for (const name of ['gssencmode', 'channelbinding'])
    if (options[name] === 'require')
      throw new DatabaseError(`Sluice does not support its option '${name}=require'.`);
  const mode = sslMode(connection);
  const check = CHECKS[mode];
  const { sslrootcert: ca, sslcert: cert, sslkey: key, sslpassword: passphrase } = options;
  const ssl = check && (await tlsOptions(files, check, { ca, cert, key, passphrase }));
  try {
    const client = await connectClient(connection, ssl).catch((error) => {
      const offersNoTls = /does not support SSL/.test(error.message) || error.code === '28000';
      if (!offersNoTls || (mode !== 'prefer' && mode !== 'allow')) throw error;
      return connectClient(connection, undefined);
    });
    return await PostgresLink.over(new SocketWire(client, Number(options.sockettimeout ?? 0) * 1000));
  } catch (error) {
    throw new DatabaseError(reasonOf(error));
  }
}

function sslMode({ options: { ssl, sslmode, sslfactory } }: Connection): string {
  const trustsAny = sslfactory?.endsWith('NonValidatingFactory');
  if (sslfactory && !trustsAny && !/(LibPQ|DefaultJavaSSL)Factory$/.test(sslfactory))
    throw new DatabaseError(`Sluice does not support its option 'sslfactory', which names a Java class.`);
  const isAsked = ssl !== undefined && ssl !== 'false';
  const mode = sslmode?.toLowerCase() ?? (!isAsked ? 'prefer' : trustsAny ? 'require' : 'verify-full');
  if (Object.hasOwn(CHECKS, mode)) return mode;
  throw new DatabaseError(`Its option 'sslmode' must be one of ${Object.keys(CHECKS).join(', ')}.`);
}

async function connectClient(connection: Connection, ssl: ConnectionOptions | undefined): Promise<pg.Client> {
  const { host, port, database, user, password, options } = connection;
  const schema = options.currentschema?.replace(/[\\\s]/g, '\\$&');
  const client = new pg.Client({
    host: host || 'localhost',
    port: port ?? 5432,
    database: database || user,
    user,
    // As a function, so that an empty one is not replaced from the environment.
    password: () => password,
    ssl: ssl ?? false,
    keepAlive: true,
    application_name: options.applicationname ?? 'Sluice',
    options: [options.options, schema && `-c search_path=${schema}`].filter(Boolean).join(' '),
    connectionTimeoutMillis: connectTimeout(options.connecttimeout ?? options.logintimeout, 1000),
  });
  client.on('error', () => {});
  await client.connect();
  return client;
}

/** `pg` logs in and parses the answers. A request is one of its submittable queries. */
class SocketWire implements Wire {
  readonly canCopy = true;
  private lost: DatabaseError | undefined;
  private fail: ((error: DatabaseError) => void) | undefined;

  constructor(
    private readonly client: pg.Client,
    private readonly timeout: number,
  ) {
    client.on('error', (error) => this.lose(error));
    client.on('end', () => this.lose(new Error('the server closed it')));
  }

  exchange(request: Uint8Array, listener: Listener): Promise<Answer> {
    if (this.lost) return Promise.reject(this.lost);
    const { connection } = this.client;
    const timer = this.timeout
      ? setTimeout(() => this.lose(new Error('it timed out')), this.timeout)
      : undefined;
    let error: ServerError | undefined;
    return new Promise<Answer>((resolve, reject) => {
      this.fail = reject;
      const query = {
        submit() {
          connection.once('readyForQuery', ({ status }) => resolve({ status, error }));
          connection.stream.write(request);
        },
        handleRowDescription: ({ fields }: { fields: pg.FieldDef[] }) => listener.columns(fields),
        handleDataRow: ({ fields }: { fields: (string | null)[] }) => listener.row(fields),
        handleCommandComplete: ({ text }: { text: string }) => listener.executed(text),
        handleEmptyQuery: () => listener.executed(''),
        handlePortalSuspended: () => listener.executed(undefined),
        handleError: (reason: pg.DatabaseError) =>
          reason.severity && reason.severity !== 'FATAL' ? (error = reason) : this.lose(reason),
        handleCopyInResponse() {
          // Only a simple query has its rows behind it.
          if (String.fromCharCode(request[0]) === 'Q') return;
          connection.stream.write(new Request().refuseCopy('use the PostgreSQL bulk loader').sync().done());
        },
        handleCopyData() {},
        handleReadyForQuery() {},
      };
      this.client.query(query);
    }).finally(() => {
      clearTimeout(timer);
      this.fail = undefined;
    });
  }

  async close(): Promise<void> {
    if (!this.lost) await this.client.end();
  }

  async abort(): Promise<void> {
    const isBusy = !!this.fail;
    this.lose(new Error('it was stopped'));
    if (isBusy) await this.cancel();
  }

  private lose(reason: Error): void {
    this.lost ??= lostConnection(reason);
    this.fail?.(this.lost);
    this.client.connection.stream.destroy();
  }

  /** A server does not notice a closed socket until its statement ends, and keeps its locks till then. */
  private cancel(): Promise<void> {
    const { host, port, processID, secretKey } = this.client as pg.Client &
      Record<'processID' | 'secretKey', number>;
    const message = Buffer.alloc(16);
    [16, CANCEL_REQUEST, processID, secretKey].forEach((word, index) =>
      message.writeInt32BE(word, 4 * index),
    );
    const socket = openSocket({ host, port, timeout: 1000 });
    socket.on('error', () => {}).on('timeout', () => socket.destroy());
    return new Promise((resolve) =>
      socket
        .resume()
        .on('close', () => resolve())
        .write(message),
    );
  }
}
