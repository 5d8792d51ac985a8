// Kettle's connections and partition schemas, as Hop's metadata objects.
import { jsonObject, type JsonObject } from '$lib/model/json-document';
import { obscurePassword } from '$lib/model/password';
import type { Draft } from './draft';
import { convertValue, convertVariables, type Tell } from './texts';

export type NamedObject = JsonObject & { name: string };

/** The entries of a jdbc.properties, such as `url` and `user`, by the name of their data source. */
export type DataSources = Map<string, Record<string, string>>;

const PRODUCTS_BY_URL: Readonly<Record<string, string>> = {
  postgresql: 'POSTGRESQL',
  mysql: 'MYSQL',
  mariadb: 'MARIADB',
  sqlserver: 'MSSQLNATIVE',
  oracle: 'ORACLE',
  sqlite: 'SQLITE',
  h2: 'H2',
};

export function addDataSources(sources: DataSources, properties: readonly [string, string][]): void {
  for (const [key, value] of properties) {
    const [, name, part] = /^(.+)\/(\w+)$/.exec(key) ?? [];
    if (name) sources.set(name, { ...sources.get(name), [part]: value.trim() });
  }
}

export function dataSourceConnection(name: string, source: Record<string, string>): NamedObject {
  const { url = '', driver = '', user = '', password = '' } = source;
  const product = PRODUCTS_BY_URL[url.split(':')[1]] ?? 'GENERIC';
  return connection(name, product, password, {
    manualUrl: url,
    username: user,
    driverClass: product === 'GENERIC' ? driver : undefined,
    attributes: {},
  });
}

export function convertConnection(element: Draft, sources: DataSources, tell: Tell): NamedObject {
  const value = (path: string): string => convertValue(convertVariables(element.get(path), tell));
  const [name, access, database] = [element.get('name'), element.get('access'), value('database')];
  if (access === 'JNDI' && sources.has(database)) return dataSourceConnection(name, sources.get(database)!);
  if (access === 'JNDI')
    tell(`The connection '${name}' uses the JNDI source '${database}', and no jdbc.properties defines it.`);
  else if (access && access !== 'Native')
    tell(`The connection '${name}' used ${access}. Give it a host or a JDBC URL.`);
  const attributes = Object.fromEntries(
    element.all('attributes/attribute').map((entry) => [entry.get('code'), entry.get('attribute')]),
  );
  if (attributes.IS_CLUSTERED === 'Y') tell(`The connection '${name}' was clustered. Now it has one host.`);
  const product = element.get('type') || 'GENERIC';
  const isGeneric = product === 'GENERIC';
  return connection(name, product, element.get('password'), {
    hostname: value('server'),
    port: value('port').replace(/^-1$/, ''),
    databaseName: database,
    username: element.get('username'),
    manualUrl: (isGeneric && attributes.CUSTOM_URL) || '',
    driverClass: isGeneric ? attributes.CUSTOM_DRIVER_CLASS : undefined,
    servername: value('servername'),
    dataTablespace: value('data_tablespace'),
    indexTablespace: value('index_tablespace'),
    instanceName: attributes[`EXTRA_OPTION_${product}.instance`],
    usingIntegratedSecurity: attributes.MSSQLUseIntegratedSecurity === 'true' || undefined,
    attributes,
  });
}

function connection(name: string, product: string, password: string, options: JsonObject): NamedObject {
  // Kettle and Hop obscure a password in the same way.
  const obscured = password.startsWith('Encrypted ') ? password : obscurePassword(password);
  return { name, rdbms: { [product]: { pluginId: product, accessType: 0, ...options, password: obscured } } };
}

export function convertPartitionSchema(element: Draft): NamedObject {
  return {
    name: element.get('name'),
    dynamicallyDefined: element.isOn('dynamic'),
    numberOfPartitions: element.get('partitions_per_slave'),
    partitionIDs: element.all('partition/id').map(({ text }) => text),
  };
}

/** Equal for two connections to one database as one user, and for two schemas of the same partitions. */
export function essenceOf({ rdbms, numberOfPartitions, partitionIDs }: JsonObject): string {
  const [product, options] = Object.entries(jsonObject(rdbms))[0] ?? [];
  const { hostname, port, databaseName, username, manualUrl } = jsonObject(options);
  return [product, hostname, port, databaseName, username, manualUrl, numberOfPartitions, partitionIDs].join(
    '\n',
  );
}
