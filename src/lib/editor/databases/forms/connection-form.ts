// The form of Hop's `rdbms` metadata. Whatever it does not show stays in the file.
import { jsonObject, jsonText, type Json, type JsonObject } from '$lib/model/json-document';
import { readJsonSettings, writeJsonSettings } from '$lib/model/settings/json';
import { choice, flag, table, text, type Schema, type Settings } from '$lib/model/settings/setting';
import { applies, initialSettings, sameValue } from '$lib/model/settings/values';
import { password } from '../../metadata/kind';
import { partsOf } from '../reaching/definitions';

/** To Hop it is PostgreSQL, with a URL that no driver there takes. */
const PGLITE = 'PGLITE';
const PGLITE_URL = 'jdbc:pglite:';

const TYPES: Readonly<
  Record<string, { label: string; pluginName?: string; port?: string; more?: JsonObject }>
> = {
  POSTGRESQL: { label: 'PostgreSQL', port: '5432' },
  MYSQL: { label: 'MySQL', port: '3306', more: { driverClassName: 'Mysql 8+' } },
  MARIADB: { label: 'MariaDB', port: '3306' },
  MSSQLNATIVE: { label: 'SQL Server', pluginName: 'MS SQL Server (Native)', port: '1433' },
  MSSQL: { label: 'SQL Server (jTDS)', pluginName: 'MS SQL Server', port: '1433' },
  SQLITE: { label: 'SQLite' },
  DuckDB: { label: 'DuckDB' },
  [PGLITE]: { label: 'Embedded PostgreSQL', pluginName: 'PostgreSQL' },
  GENERIC: { label: 'Generic JDBC URL', pluginName: 'Generic database' },
};
const SERVERS = Object.keys(TYPES).filter((type) => TYPES[type].port);
const OPTION_NAMES =
  'sslmode sslrootcert currentSchema ApplicationName connectTimeout encrypt trustServerCertificate';

const variables = true;
const advanced = true;
const own = (key: string): string => `rdbms/*/${key}`;

/** `stored` adds its type to the choice, where that is one which Sluice lacks. */
export function connectionSchema(stored?: JsonObject): Schema {
  const type = typeOf(stored);
  const offered = Object.entries(TYPES).filter(([code]) => code !== 'MSSQL' || code === type);
  const options = Object.fromEntries(offered.map(([code, { label }]) => [code, label]));
  if (!isSupported(type))
    options[type] = `${jsonText(partsOf(stored)[1].pluginName) || type} (not supported)`;
  const remote = isSupported(type) ? SERVERS : [...SERVERS, type];
  const onServer = { variables, when: { type: remote } };
  const withLogin = { when: { type: [...remote, 'GENERIC'] } };
  return {
    name: text('name', { label: 'Name' }),
    type: choice('', { label: 'Type', options }),
    host: text(own('hostname'), { label: 'Host', initial: 'localhost', ...onServer }),
    port: text(own('port'), { label: 'Port', initial: TYPES.POSTGRESQL.port, ...onServer }),
    genericUrl: text('', {
      label: 'JDBC URL',
      help: 'For PostgreSQL, MySQL, MariaDB, SQL Server, SQLite or DuckDB.',
      role: 'multiline',
      variables,
      when: { type: 'GENERIC' },
    }),
    user: text(own('username'), { label: 'User', variables, ...withLogin }),
    password: { ...password(own('password')), help: 'A ${VARIABLE} keeps it out of the file.', ...withLogin },
    database: text(own('databaseName'), { label: 'Database', ...onServer }),
    instance: text(own('instanceName'), {
      label: 'Instance',
      variables,
      when: { type: ['MSSQLNATIVE', 'MSSQL'] },
    }),
    file: text(own('databaseName'), {
      label: 'File',
      help: 'It is made on first use.',
      role: 'output-file',
      variables,
      when: { type: ['SQLITE', 'DuckDB'] },
    }),
    folder: text('', {
      label: 'Folder',
      help: "Made on first use. A browser keeps its data apart from the project's files. Apache Hop cannot open it.",
      role: 'folder',
      variables,
      when: { type: PGLITE },
    }),
    url: text(own('manualUrl'), {
      label: 'JDBC URL',
      help: 'In place of the address above.',
      wide: true,
      advanced,
      variables,
      when: { type: [...remote, 'SQLITE', 'DuckDB'] },
    }),
    driver: text('CUSTOM_DRIVER_CLASS', {
      label: 'Driver class',
      help: 'Only Apache Hop needs it.',
      advanced,
      when: { type: 'GENERIC' },
    }),
    preferredSchema: text('PREFERRED_SCHEMA_NAME', { label: 'Preferred schema', advanced, variables }),
    forcedCase: choice('', {
      label: 'Case of names',
      options: { none: 'As written', lower: 'Force lower case', upper: 'Force upper case' },
      advanced,
    }),
    hasBooleans: flag('SUPPORTS_BOOLEAN_DATA_TYPE', {
      label: 'Has a Boolean type',
      help: 'Otherwise Y and N are written.',
      initial: true,
      advanced,
    }),
    hasTimestamps: flag('SUPPORTS_TIMESTAMP_DATA_TYPE', {
      label: 'Has a Timestamp type',
      help: 'Otherwise timestamps are read as dates.',
      initial: true,
      advanced,
    }),
    quotesAll: flag('QUOTE_ALL_FIELDS', { label: 'Quote all names, keeping their case', advanced }),
    keepsKeywordCase: flag('PRESERVE_RESERVED_WORD_CASE', {
      label: 'Keep the case of reserved words',
      absent: true,
      advanced,
    }),
    options: table('', {
      label: 'Options',
      help: "Those of the JDBC driver, such as PostgreSQL's sslmode.",
      advanced,
      columns: {
        name: text('name', { label: 'Option', suggestions: OPTION_NAMES.split(' ') }),
        value: text('value', { label: 'Value', variables }),
      },
    }),
    openingSql: text('SQL_CONNECT', {
      label: 'SQL to run on connecting',
      role: 'multiline',
      advanced,
      variables,
    }),
  };
}

export function isSupported(type: string): boolean {
  return Object.hasOwn(TYPES, type);
}

function typeOf(stored: JsonObject | undefined): string {
  const [id, { manualUrl }] = partsOf(stored);
  const type = Object.keys(TYPES).find((known) => known.toUpperCase() === id.toUpperCase()) ?? id;
  return type === 'POSTGRESQL' && jsonText(manualUrl).startsWith(PGLITE_URL) ? PGLITE : type || 'POSTGRESQL';
}

// A key is the path of a property, the name of an attribute, or empty for what is worked out here.
function withKeys(schema: Schema, pattern: RegExp): Schema {
  return Object.fromEntries(Object.entries(schema).filter(([, { key }]) => pattern.test(key)));
}

const [PROPERTY, ATTRIBUTE] = [/^[a-z]/, /^[A-Z]/];

export function connectionValues(name: string, stored: JsonObject | undefined): Settings {
  const schema = connectionSchema(stored);
  if (!stored) return { ...initialSettings(schema), name };
  const [id, { manualUrl, attributes: given }] = partsOf(stored);
  const [type, url, attributes] = [typeOf(stored), jsonText(manualUrl), jsonObject(given)];
  const isOn = (key: string): boolean => /^(y|true)/i.test(jsonText(attributes[key]));
  const prefix = `EXTRA_OPTION_${id}.`;
  return {
    ...readJsonSettings(withKeys(schema, PROPERTY), stored),
    ...readJsonSettings(withKeys(schema, ATTRIBUTE), attributes),
    name,
    type,
    url: type === PGLITE || type === 'GENERIC' ? '' : url,
    folder: type === PGLITE ? url.slice(PGLITE_URL.length) : '',
    genericUrl: type === PGLITE ? '' : url || jsonText(attributes.CUSTOM_URL),
    forcedCase: isOn('FORCE_IDENTIFIERS_TO_LOWERCASE')
      ? 'lower'
      : isOn('FORCE_IDENTIFIERS_TO_UPPERCASE')
        ? 'upper'
        : 'none',
    options: Object.entries(attributes)
      .filter(([key]) => key.startsWith(prefix))
      .map(([key, value]) => ({ name: key.slice(prefix.length), value: jsonText(value) })),
  };
}

/** Another type brings its usual port, and a place in the project for an embedded database. */
export function withUsualAddress(before: Settings, after: Settings): Settings {
  if (before.type === after.type) return after;
  const [was, type] = [TYPES[before.type as string], after.type as string];
  const stem = `\${PROJECT_HOME}/${(after.name as string).trim() || 'database'}`;
  const hadUsualPort = !was?.port || !after.port || after.port === was.port;
  const hadUsualFile =
    !after.file ||
    after.file === after.database ||
    after.file === `${stem}.${`${before.type}`.toLowerCase()}`;
  return {
    ...after,
    port: (hadUsualPort && TYPES[type]?.port) || after.port,
    file: hadUsualFile
      ? type === 'SQLITE' || type === 'DuckDB'
        ? `${stem}.${type.toLowerCase()}`
        : ''
      : after.file,
    folder: after.folder || (type === PGLITE ? `${stem}.pglite` : ''),
  };
}

export function storedConnection(stored: JsonObject | undefined, values: Settings): JsonObject {
  const schema = connectionSchema(stored);
  const type = values.type as string;
  const isNew = !stored || partsOf(stored)[0] === '' || typeOf(stored) !== type;
  const base = isNew ? { ...stored, rdbms: emptyConnection(type) } : stored;
  const before = connectionValues('', base);
  const isChanged = (name: string): boolean =>
    applies(schema[name], values) && (isNew || !sameValue(values[name], before[name]));

  const written = jsonObject(writeJsonSettings(withKeys(schema, PROPERTY), base, values));
  const [id, properties] = partsOf(written);
  const attributes: Record<string, Json | undefined> = { ...jsonObject(properties.attributes) };
  const yesOrNo = (isOn: boolean): string => (isOn ? 'Y' : 'N');
  for (const [name, { key, kind }] of Object.entries(withKeys(schema, ATTRIBUTE)))
    if (isChanged(name))
      attributes[key] = kind === 'flag' ? yesOrNo(values[name] === true) : (values[name] as string);
  if (isChanged('forcedCase')) {
    attributes.FORCE_IDENTIFIERS_TO_LOWERCASE = yesOrNo(values.forcedCase === 'lower');
    attributes.FORCE_IDENTIFIERS_TO_UPPERCASE = yesOrNo(values.forcedCase === 'upper');
  }
  if (isChanged('options')) {
    const prefix = `EXTRA_OPTION_${id}.`;
    const rows = (values.options as { name: string; value: string }[]).filter(({ name }) => name.trim());
    const options = Object.fromEntries(rows.map(({ name, value }) => [prefix + name.trim(), value]));
    for (const key of Object.keys(attributes))
      if (key.startsWith(prefix) && !(key in options)) delete attributes[key];
    Object.assign(attributes, options);
  }
  const changes: Record<string, Json> = sameValue(attributes, properties.attributes ?? {})
    ? {}
    : { attributes };
  if (isChanged('folder')) changes.manualUrl = PGLITE_URL + values.folder;
  if (isChanged('genericUrl')) changes.manualUrl = (values.genericUrl as string).trim();
  return { ...written, rdbms: { [id]: { ...properties, ...changes } } };
}

function emptyConnection(type: string): JsonObject {
  const pluginId = type === PGLITE ? 'POSTGRESQL' : type;
  const { label, pluginName = label, more } = TYPES[type];
  return { [pluginId]: { pluginId, pluginName, accessType: 0, ...more } };
}
