// Reads Hop's `rdbms` metadata.
import { UserError } from '$lib/data/errors';
import type { Connection, Product } from '$lib/engine/database/link';
import type { MetadataStore } from '$lib/engine/project/metadata';
import type { Variables } from '$lib/engine/variables';
import { jsonObject, jsonText, type Json, type JsonObject } from '$lib/model/json-document';
import { usablePassword } from '$lib/model/password';
import { readJdbcUrl, type Address } from './jdbc-url';
import { splitStatements } from './statements';

export const CONNECTION_TYPE = 'rdbms';

/** By Hop's id, in upper case. */
const PRODUCTS: Readonly<Record<string, Product>> = {
  POSTGRESQL: 'postgres',
  MYSQL: 'mysql',
  MARIADB: 'mysql',
  MSSQL: 'sqlserver',
  MSSQLNATIVE: 'sqlserver',
  SQLITE: 'sqlite',
  DUCKDB: 'duckdb',
};

/** How Hop is told to write names and values for a connection. */
export interface Habits {
  readonly quotesAll: boolean;
  readonly forcedCase: 'lower' | 'upper' | undefined;
  readonly keepsKeywordCase: boolean;
  readonly hasBooleans: boolean;
  readonly hasTimestamps: boolean;
  readonly preferredSchema: string;
}

export interface ConnectionDefinition extends Connection {
  readonly habits: Habits;
}

export async function loadConnection(
  { metadata, variables }: { readonly metadata: MetadataStore; readonly variables: Variables },
  name: string,
): Promise<ConnectionDefinition> {
  return readConnection(await storedConnection(metadata, name), variables);
}

export async function storedConnection(metadata: MetadataStore, name: string): Promise<JsonObject> {
  if (!name) throw new UserError('A database connection must be chosen.');
  const stored = await metadata.load(CONNECTION_TYPE, name);
  if (stored) return { ...stored, name };
  const known = await metadata.names(CONNECTION_TYPE);
  throw new UserError(
    `There is no database connection called '${name}'.${known.length > 0 ? ` There are: ${known.join(', ')}.` : ''}`,
  );
}

export function readConnection(stored: JsonObject, variables: Variables): ConnectionDefinition {
  const name = jsonText(stored.name);
  const refuse = (reason: string): never => {
    throw new UserError(`The database connection '${name}' ${reason}.`);
  };
  const [type = '', content] = Object.entries(jsonObject(stored.rdbms))[0] ?? [];
  const own = jsonObject(content);
  const attributes = jsonObject(own.attributes);
  const read = (value: Json | undefined): string => variables.resolve(jsonText(value));
  const isOn = (key: string, usually = false): boolean =>
    key in attributes ? /^(y|true)/i.test(jsonText(attributes[key])) : usually;

  const product = PRODUCTS[type.toUpperCase()];
  if (!product && type !== 'GENERIC')
    refuse(`is of the type ${jsonText(own.pluginName) || type || 'none'}, which Sluice does not support`);
  if (own.sshTunnelEnabled === true) refuse('uses an SSH tunnel, which Sluice does not open');
  if (own.usingIntegratedSecurity === true) refuse('uses integrated security, which Sluice does not support');
  const url = read(own.manualUrl || (product ? '' : attributes.CUSTOM_URL)).trim();
  if (!url && !product) refuse('needs a JDBC URL');
  const instance = read(own.instanceName);
  const address: Address = url
    ? readJdbcUrl(url, refuse)
    : {
        product,
        host: read(own.hostname).trim(),
        port: read(own.port).trim(),
        database: read(own.databaseName).trim(),
        options: instance ? { instancename: instance } : {},
      };
  if (!/^(\d{0,5}|-1)$/.test(address.port) || Number(address.port) > 65_535)
    refuse(`has the port '${address.port}', which is no port number`);

  const prefix = `EXTRA_OPTION_${type}.`;
  const extras = Object.entries(attributes)
    .filter(([key, value]) => key.startsWith(prefix) && value !== '' && value !== '><EMPTY><')
    .map(([key, value]) => [key.slice(prefix.length).toLowerCase(), read(value)]);
  const { user, password, ...options } = { ...Object.fromEntries(extras), ...address.options };
  return {
    ...address,
    name,
    port: Number(address.port) > 0 ? Number(address.port) : undefined,
    user: user ?? read(own.username),
    password: password ?? usablePassword(read(own.password)),
    options,
    openingSql: splitStatements(read(attributes.SQL_CONNECT), address.product),
    habits: {
      quotesAll: isOn('QUOTE_ALL_FIELDS'),
      forcedCase: isOn('FORCE_IDENTIFIERS_TO_LOWERCASE')
        ? 'lower'
        : isOn('FORCE_IDENTIFIERS_TO_UPPERCASE')
          ? 'upper'
          : undefined,
      keepsKeywordCase: isOn('PRESERVE_RESERVED_WORD_CASE', true),
      hasBooleans: isOn('SUPPORTS_BOOLEAN_DATA_TYPE'),
      hasTimestamps: isOn('SUPPORTS_TIMESTAMP_DATA_TYPE'),
      preferredSchema: read(attributes.PREFERRED_SCHEMA_NAME),
    },
  };
}
