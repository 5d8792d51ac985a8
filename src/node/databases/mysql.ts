// Logging in to MySQL and MariaDB, with the options of both JDBC drivers.
import { DatabaseError, type Connection, type DatabaseLink } from '$lib/engine/database/link';
import type { FileSystem } from '$lib/engine/host';
import { refuseOtherOptions } from '$lib/formats/sql/link-parts';
import mysql from 'mysql2';
import { connect as openSocket } from 'node:net';
import { MysqlLink } from './mysql-link';
import { MysqlValues } from './mysql-values';
import { connectTimeout, isOn, reasonOf, storeOptions, tlsOptions, type TlsCheck } from './sockets';

const OPTIONS = `sslmode usessl requiressl verifyservercertificate trustservercertificate serversslcert
  trustcertificatekeystoreurl trustcertificatekeystorepassword trustcertificatekeystoretype clientcertificatekeystoreurl
  clientcertificatekeystorepassword clientcertificatekeystoretype connecttimeout allowmultiqueries sessionvariables
  usecompression tinyint1isbit yearisdatetype zerodatetimebehavior servertimezone connectiontimezone
  enabledtlsprotocols tlsversions`;
const NO_BEARING = `defaultfetchsize usecursorfetch useserverprepstmts rewritebatchedstatements cacheprepstmts
  prepstmtcachesize prepstmtcachesqllimit autoreconnect allowpublickeyretrieval allowloadlocalinfile allowlocalinfile
  useunicode characterencoding uselegacydatetimecode usejdbccomplianttimezoneshift tcpkeepalive sockettimeout
  zerodatetimebehaviorvalue useoldaliasmetadatabehavior permitmysqlscheme`;

const CHECKS: Readonly<Record<string, TlsCheck | undefined>> = {
  disabled: undefined,
  disable: undefined,
  preferred: 'none',
  required: 'none',
  trust: 'none',
  verify_ca: 'issuer',
  verify_identity: 'full',
  verify_full: 'full',
};

export async function connectMysql(connection: Connection, files: FileSystem): Promise<DatabaseLink> {
  refuseOtherOptions(connection, `${OPTIONS} ${NO_BEARING}`.split(/\s+/));
  const { host, port, database, user, password, options } = connection;
  const values = new MysqlValues(connection);
  const mode = sslMode(connection);
  const config: mysql.ConnectionOptions = {
    host: host || 'localhost',
    port: port ?? 3306,
    database: database || undefined,
    user,
    password,
    ssl: CHECKS[mode] && (await sslOptions(connection, files, CHECKS[mode])),
    connectTimeout: connectTimeout(options.connecttimeout, 1),
    multipleStatements: isOn(options.allowmultiqueries),
    compress: isOn(options.usecompression),
    charset: 'utf8mb4',
    // A server may not ask for this machine's files.
    flags: ['-LOCAL_FILES'],
    rowsAsArray: true,
    supportBigNumbers: true,
    bigNumberStrings: true,
    dateStrings: true,
    jsonStrings: true,
    maxPreparedStatements: 64,
    typeCast: true,
  };
  try {
    const client = await logIn(config).catch((error) => {
      if (mode !== 'preferred' || error.code !== 'HANDSHAKE_NO_SSL_SUPPORT') throw error;
      return logIn(Object.assign(config, { ssl: undefined }));
    });
    const link = new MysqlLink(client, values, () => logIn(config));
    if (options.sessionvariables)
      await link
        .say(`SET ${options.sessionvariables}`)
        .catch((error) => link.abort().then(() => Promise.reject(error)));
    return link;
  } catch (error) {
    throw new DatabaseError(reasonOf(error));
  }
}

function sslMode({ options }: Connection): string {
  const isUsed = isOn(options.usessl);
  const isChecked =
    isOn(options.verifyservercertificate, !!options.serversslcert) && !isOn(options.trustservercertificate);
  const older = !isOn(options.usessl, true)
    ? 'disabled'
    : isChecked
      ? 'verify_ca'
      : isUsed || isOn(options.requiressl)
        ? 'required'
        : 'preferred';
  const mode = options.sslmode?.toLowerCase().replace('-', '_') ?? older;
  if (Object.hasOwn(CHECKS, mode)) return mode;
  throw new DatabaseError(`Its option 'sslMode' must be one of ${Object.keys(CHECKS).join(', ')}.`);
}

async function sslOptions(
  { options }: Connection,
  files: FileSystem,
  check: TlsCheck,
): Promise<mysql.SslOptions> {
  const stores = await storeOptions(
    files,
    [options.trustcertificatekeystoreurl, options.trustcertificatekeystorepassword],
    [options.clientcertificatekeystoreurl, options.clientcertificatekeystorepassword],
  );
  const own = await tlsOptions(files, check, { ca: options.serversslcert });
  const versions = (options.tlsversions ?? options.enabledtlsprotocols)?.match(/TLSv[\d.]+/g)?.sort();
  const range = { minVersion: versions?.[0], maxVersion: versions?.at(-1) };
  return { ...own, ...stores, ...range, verifyIdentity: check === 'full' } as mysql.SslOptions;
}

function logIn(config: mysql.ConnectionOptions): Promise<mysql.Connection> {
  return new Promise((resolve, reject) => {
    const { host, port = 0 } = config;
    // The driver tells TLS no IP address, and a certificate would then be checked against 'localhost'.
    const stream = Object.assign(openSocket({ host, port, noDelay: true, keepAlive: true }), { _host: host });
    const client = mysql.createConnection({ ...config, stream });
    client.on('error', (error) => {
      client.destroy();
      reject(error);
    });
    client.connect((error) => (error ? reject(error) : resolve(client)));
  });
}
