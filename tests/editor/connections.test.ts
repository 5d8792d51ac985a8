import {
  connectionSchema,
  connectionValues,
  storedConnection,
  withUsualAddress,
} from '$lib/editor/databases/forms/connection-form';
import { productOf, standInDefinition, standInPath } from '$lib/editor/databases/reaching/definitions';
import { Variables } from '$lib/engine/variables';
import { readConnection } from '$lib/formats/sql/connection';
import { expect, test } from 'vitest';

const variables = new Variables({ PROJECT_HOME: '/project' });

function made(type, more = {}) {
  const fresh = connectionValues('shop', undefined);
  return storedConnection(undefined, { ...withUsualAddress(fresh, { ...fresh, type }), ...more });
}

const edited = (stored, change) =>
  storedConnection(stored, { ...connectionValues('shop', stored), ...change });

const ORACLE = {
  name: 'shop',
  virtualPath: 'sales',
  rdbms: {
    ORACLE: {
      pluginId: 'ORACLE',
      pluginName: 'Oracle',
      hostname: 'ora',
      dataTablespace: 'big',
      password: 'plain',
      attributes: {
        STRICT_NUMBER_38_INTERPRETATION: 'N',
        'EXTRA_OPTION_ORACLE.a': '1',
        QUOTE_ALL_FIELDS: 'Y',
      },
    },
  },
};

test.each([
  ['POSTGRESQL', {}, { product: 'postgres', host: 'localhost', port: 5432 }],
  ['MYSQL', {}, { product: 'mysql', port: 3306 }],
  ['MARIADB', { database: 'd' }, { product: 'mysql', port: 3306, database: 'd' }],
  [
    'MSSQLNATIVE',
    { instance: 'one' },
    { product: 'sqlserver', port: 1433, options: { instancename: 'one' } },
  ],
  ['SQLITE', {}, { product: 'sqlite', database: '/project/shop.sqlite' }],
  ['DuckDB', {}, { product: 'duckdb', database: '/project/shop.duckdb' }],
  ['PGLITE', {}, { product: 'pglite', database: '/project/shop.pglite' }],
  ['GENERIC', { genericUrl: 'jdbc:mariadb://far/d' }, { product: 'mysql', host: 'far' }],
])('a new %s connection is one that runs can read, and comes back as it was', (type, more, expected) => {
  const stored = made(type, more);
  expect(readConnection(stored, variables)).toMatchObject({
    ...expected,
    name: 'shop',
    habits: { hasBooleans: true, hasTimestamps: true, keepsKeywordCase: true, quotesAll: false },
  });
  expect(connectionValues('shop', stored)).toMatchObject({ type, ...more });
  expect(edited(stored, {})).toEqual(stored);
});

test('options, habits, opening SQL and the password are stored as Hop stores them', () => {
  const stored = made('POSTGRESQL', {
    password: 'secret',
    options: [{ name: 'sslmode', value: 'require' }],
    forcedCase: 'upper',
    openingSql: 'SET a = 1; SET b = 2',
  });
  expect(stored.rdbms.POSTGRESQL).toMatchObject({
    pluginId: 'POSTGRESQL',
    password: expect.stringMatching(/^Encrypted /),
    attributes: { 'EXTRA_OPTION_POSTGRESQL.sslmode': 'require', FORCE_IDENTIFIERS_TO_UPPERCASE: 'Y' },
  });
  expect(readConnection(stored, variables)).toMatchObject({
    password: 'secret',
    options: { sslmode: 'require' },
    openingSql: ['SET a = 1', 'SET b = 2'],
  });
  expect(readConnection(edited(stored, { options: [] }), variables).options).toEqual({});
});

test('a type that Sluice lacks is marked, and keeps all that it has', () => {
  expect(connectionSchema(ORACLE).type.options.ORACLE).toBe('Oracle (not supported)');
  expect(edited(ORACLE, {})).toEqual(ORACLE);
  expect(edited(ORACLE, { host: 'new' })).toEqual({
    ...ORACLE,
    rdbms: { ORACLE: { ...ORACLE.rdbms.ORACLE, hostname: 'new' } },
  });
});

test('another type keeps the settings that apply to it', () => {
  const stored = edited(ORACLE, { type: 'POSTGRESQL' });
  expect(stored.virtualPath).toBe('sales');
  expect(readConnection(stored, variables)).toMatchObject({
    host: 'ora',
    password: 'plain',
    habits: { quotesAll: true },
  });
  expect(edited(made('PGLITE'), { type: 'POSTGRESQL' }).rdbms.POSTGRESQL.manualUrl).toBeUndefined();
});

test('the product is known without the variables that only a server has', () => {
  expect(productOf(made('MYSQL', { port: '${PORT}' }), variables)).toBe('mysql');
  expect(productOf(made('GENERIC', { genericUrl: 'jdbc:postgresql://h:${PORT}/d' }), variables)).toBe(
    'postgres',
  );
  expect(productOf(made('GENERIC', { genericUrl: '${URL}' }), variables)).toBeUndefined();
  expect(productOf(ORACLE, variables)).toBeUndefined();
});

test('a stand-in keeps what decides names, and nothing of the real database', () => {
  const real = made('POSTGRESQL', {
    password: 'secret',
    quotesAll: true,
    hasBooleans: false,
    options: [
      { name: 'sslmode', value: 'require' },
      { name: 'currentSchema', value: 'sales' },
    ],
    openingSql: "SET ROLE loader; SET TIME ZONE 'UTC'; DELETE FROM locks",
  });
  expect(readConnection(standInDefinition('shop', real, variables), variables)).toEqual({
    ...readConnection(real, variables),
    product: 'pglite',
    host: '',
    port: undefined,
    database: '/tmp/stand-ins/shop',
    password: '',
    options: { currentschema: 'sales' },
    openingSql: ["SET TIME ZONE 'UTC'"],
  });
});

test('each name has a stand-in of its own, inside the folder of stand-ins', () => {
  const paths = ['a b', 'a_b', 'a_20_b', '..', 'a/b', '${X}', 'a?b'].map(standInPath);
  expect(new Set(paths).size).toBe(paths.length);
  for (const path of paths) expect(path).toMatch(/^\/tmp\/stand-ins\/\w+$/);
});
