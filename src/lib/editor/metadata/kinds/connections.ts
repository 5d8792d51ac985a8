import { CONNECTION_TYPE, connectionSettings } from '$lib/actions/mail/server';
import { text } from '$lib/model/settings/setting';
import { REST_CONNECTION_TYPE, restConnectionSettings } from '$lib/transforms/web/rest-connection';
import { Database, Globe, Mail } from 'lucide';
import type { MetadataKind } from '../kind';

export const database: MetadataKind = {
  type: 'rdbms',
  noun: 'database connection',
  icon: Database,
  help: 'How to reach a relational database.',
  // Those that follow a file when it moves.
  settings: {
    type: text('rdbms/*', { label: 'Type' }),
    file: text('rdbms/*/databaseName', {
      label: 'File',
      role: 'file',
      variables: true,
      when: { type: ['SQLITE', 'DuckDB'] },
    }),
  },
  edit: async (project, name) =>
    (await import('../../databases/forms/editing')).editConnection(project, name),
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
