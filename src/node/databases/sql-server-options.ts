import { DatabaseError, type Connection } from '$lib/engine/database/link';
import type { FileSystem } from '$lib/engine/host';
import { refuseOtherOptions } from '$lib/formats/sql/link-parts';
import type { ConnectionConfiguration } from 'tedious';
import { connectTimeout, isOn, storeOptions, tlsOptions } from './sockets';

const OPTIONS =
  `instancename instance encrypt trustservercertificate hostnameincertificate servercertificate truststore
  truststorepassword truststoretype logintimeout applicationname applicationintent multisubnetfailover domain
  integratedsecurity authentication sendstringparametersasunicode selectmethod responsebuffering packetsize`.split(
    /\s+/,
  );

/** As Microsoft's JDBC driver does, it encrypts and checks the certificate unless told not to. */
export async function clientConfig(
  connection: Connection,
  files: FileSystem,
): Promise<ConnectionConfiguration> {
  refuseOtherOptions(connection, OPTIONS);
  const { host, port, database, user: userName, password, options } = connection;
  if (
    isOn(options.integratedsecurity) ||
    !/^(sqlpassword|notspecified)$/i.test(options.authentication ?? 'sqlpassword')
  )
    throw new DatabaseError(
      "Sluice logs in with a password, and not by the options 'integratedSecurity' or 'authentication'.",
    );
  const [server, inHost] = host.split('\\');
  const instanceName = options.instancename ?? options.instance ?? inHost;
  const { ca } = await tlsOptions(files, 'full', { ca: options.servercertificate });
  const { domain } = options;
  return {
    server: server || 'localhost',
    authentication: domain
      ? { type: 'ntlm', options: { userName, password, domain } }
      : { type: 'default', options: { userName, password } },
    options: {
      ...(instanceName && !port ? { instanceName } : { port: port ?? 1433 }),
      database: database || undefined,
      encrypt: /^strict$/i.test(options.encrypt ?? '')
        ? 'strict'
        : !/^(false|no|optional)$/i.test(options.encrypt ?? ''),
      trustServerCertificate: isOn(options.trustservercertificate),
      serverName: options.hostnameincertificate,
      cryptoCredentialsDetails: {
        ca,
        ...(await storeOptions(files, [options.truststore, options.truststorepassword])),
      },
      connectTimeout: connectTimeout(options.logintimeout, 1000),
      requestTimeout: 0,
      appName: options.applicationname ?? 'Sluice',
      readOnlyIntent: /^readonly$/i.test(options.applicationintent ?? ''),
      multiSubnetFailover: isOn(options.multisubnetfailover),
      useUTC: false,
    },
  };
}
