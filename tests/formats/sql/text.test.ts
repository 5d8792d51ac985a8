import { Variables } from '$lib/engine/variables';
import { readConnection } from '$lib/formats/sql/connection';
import { splitStatements, withOwnPlaceholders } from '$lib/formats/sql/statements';
import { momentText, readMoment } from '$lib/formats/sql/time-text';
import { obscurePassword } from '$lib/model/password';
import { timeZone } from '$lib/data/masks/time-zone';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const read = (type, own) =>
  readConnection({ name: 'x', rdbms: { [type]: own } }, new Variables({ H: 'db', P: obscurePassword('pw') }));

test('a connection has its variables replaced and its password revealed', () => {
  const attributes = {
    'EXTRA_OPTION_MYSQL.useSSL': 'false',
    'EXTRA_OPTION_ORACLE.x': '1',
    SQL_CONNECT: 'SET a = 1; SET b = 2;',
  };
  expect(read('MYSQL', { hostname: '${H}', port: '33', password: '${P}', attributes })).toMatchObject({
    product: 'mysql',
    host: 'db',
    port: 33,
    password: 'pw',
    options: { usessl: 'false' },
    openingSql: ['SET a = 1', 'SET b = 2'],
  });
});

test.each([
  [
    'jdbc:postgresql://${H}:1/my%20db?user=u&sslmode=require',
    {
      product: 'postgres',
      host: 'db',
      port: 1,
      database: 'my db',
      user: 'u',
      options: { sslmode: 'require' },
    },
  ],
  ['jdbc:postgresql:local', { host: '', database: 'local' }],
  ['jdbc:mariadb://[::1]/d', { product: 'mysql', host: '::1', port: undefined, database: 'd' }],
  ['jdbc:sqlite:C:\\data\\a.db', { product: 'sqlite', database: 'C:\\data\\a.db' }],
  ['jdbc:duckdb:', { product: 'duckdb', database: '' }],
])('%s', (manualUrl, expected) => expect(read('GENERIC', { manualUrl })).toMatchObject(expected));

test.each([
  ['ORACLE', { pluginName: 'Oracle' }, 'type Oracle'],
  ['GENERIC', { manualUrl: 'jdbc:h2:mem:a;password=secret' }, 'is for h2,'],
  ['POSTGRESQL', { sshTunnelEnabled: true }, 'SSH tunnel'],
  ['POSTGRESQL', { port: '${PORT}' }, "port '${PORT}'"],
])('%s %o is refused', (type, own, reason) => expect(() => read(type, own)).toThrow(reason));

test.each([
  [
    'postgres',
    ["SELECT ';', E'\\';', \"a;\"", 'DO $x$ BEGIN a; b; END $x$', 'SELECT a$b$ /* ; */ -- ;\n, 1'],
  ],
  [
    'mysql',
    [
      "SELECT '\\';', `;` # ;\n, 1--1",
      'CREATE PROCEDURE p() BEGIN IF a THEN b; END IF; SELECT CASE WHEN 1 THEN 2 END; END',
      'BEGIN',
    ],
  ],
  ['sqlite', ["SELECT '\\', [;]", 'CREATE TRIGGER t AFTER INSERT ON a BEGIN b; c; END', 'END']],
])('a %s script is split', (product, statements) => {
  expect(splitStatements(`-- a\n${statements.join(' ;;\n')}; /* end */`, product)).toEqual(statements);
});

test('placeholders are those outside literals and comments', () => {
  expect(withOwnPlaceholders("?,'?' /* ? */ ?? $$?$$,?", 'postgres')).toBe("$1 ,'?' /* ? */ ? $$?$$,$2 ");
});

test('any text is split without a fault', () => {
  const unit = fc.constantFrom(
    ...`' " \` ; $$ $a$ -- /* */ \\ [ ] ? E create trigger begin end`.split(' '),
    ' ',
    '\n',
  );
  fc.assert(
    fc.property(
      fc.string({ unit, maxLength: 40 }),
      fc.constantFrom('postgres', 'mysql', 'sqlite', 'sqlserver'),
      (script, product) => {
        for (const statement of splitStatements(script, product)) expect(script).toContain(statement);
      },
    ),
    { seed: 1, numRuns: 2000 },
  );
});

test('a moment reads back, with its offset in any zone', () => {
  const zone = timeZone('America/St_Johns');
  fc.assert(
    fc.property(fc.integer({ min: -9e13, max: 9e13 }), fc.nat(999_999), (millis, nanos) => {
      expect(readMoment(momentText(millis, nanos, true, zone))).toEqual({ millis, nanos });
    }),
    { seed: 1 },
  );
});
