import { CONNECTION_TYPE, connectionSettings } from '$lib/actions/mail/server';
import { jsonObject } from '$lib/model/json-document';
import { choice, text } from '$lib/model/settings/setting';
import { REST_CONNECTION_TYPE, restConnectionSettings } from '$lib/transforms/web/rest-connection';
import { Database, Globe, Mail } from 'lucide';
import { password, type MetadataKind } from '../kind';

const DATABASES: Record<string, string> = {
  POSTGRESQL: 'PostgreSQL',
  MYSQL: 'MySQL',
  MARIADB: 'MariaDB',
  MSSQLNATIVE: 'MS SQL Server (Native)',
  SQLITE: 'SQLite',
  DuckDB: 'DuckDB',
  GENERIC: 'Generic database',
};
const variables = true;

export const database: MetadataKind = {
  type: 'rdbms',
  noun: 'database connection',
  icon: Database,
  help: 'How to reach a relational database.',
  forHopOnly: true,
  settings: {
    product: choice('rdbms/*', { label: 'Database', options: DATABASES }),
    host: text('rdbms/*/hostname', { label: 'Host', variables }),
    port: text('rdbms/*/port', { label: 'Port', variables }),
    database: text('rdbms/*/databaseName', { label: 'Database name', variables }),
    user: text('rdbms/*/username', { label: 'User', variables }),
    password: password('rdbms/*/password'),
    url: text('rdbms/*/manualUrl', {
      label: 'JDBC URL',
      help: 'In place of the host, port and name.',
      advanced: true,
      variables,
    }),
  },
  complete(stored, { product }) {
    const id = product as string;
    const options = { pluginId: id, pluginName: DATABASES[id], ...jsonObject(jsonObject(stored.rdbms)[id]) };
    return { ...stored, rdbms: { [id]: options } };
  },
};

export const restConnection: MetadataKind = {
  type: REST_CONNECTION_TYPE,
  noun: 'REST connection',
  icon: Globe,
  help: 'The address of a web API, and how to log in to it.',
  settings: restConnectionSettings,
  test: async (stored, variables) =>
    (await import('../test-rest-connection')).testRestConnection(stored, variables),
};

export const mailServer: MetadataKind = {
  type: CONNECTION_TYPE,
  noun: 'mail server connection',
  icon: Mail,
  help: 'A server for the Mail action to send through.',
  settings: connectionSettings,
};
