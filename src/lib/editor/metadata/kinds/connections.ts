import { CONNECTION_TYPE, connectionSettings } from '$lib/actions/mail/server';
import { jsonObject } from '$lib/model/json-document';
import { choice, text } from '$lib/model/settings/setting';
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
  type: 'restconnection',
  noun: 'REST connection',
  icon: Globe,
  help: 'The address of a web API, and how to log in to it.',
  forHopOnly: true,
  settings: {
    baseUrl: text('base_url', { label: 'Base URL', variables }),
    testUrl: text('test_url', { label: 'Test URL', variables }),
    login: choice('auth_type', {
      label: 'Authentication',
      options: { 'No Auth': 'None', Basic: 'Basic', Bearer: 'Bearer token', 'API Key': 'API key' },
    }),
    user: text('username', { label: 'User', variables, when: { login: 'Basic' } }),
    password: { ...password('password'), when: { login: 'Basic' } },
    token: { ...password('bearer_token', 'Token'), when: { login: 'Bearer' } },
    header: text('auth_header_name', { label: 'Header', variables, when: { login: 'API Key' } }),
    prefix: text('auth_header_prefix', { label: 'Prefix', variables, when: { login: 'API Key' } }),
    key: { ...password('auth_header_value', 'Key'), when: { login: 'API Key' } },
  },
};

export const mailServer: MetadataKind = {
  type: CONNECTION_TYPE,
  noun: 'mail server connection',
  icon: Mail,
  help: 'A server for the Mail action to send through.',
  settings: connectionSettings,
};
