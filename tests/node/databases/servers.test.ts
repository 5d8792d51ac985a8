import { makeField } from '$lib/data/field';
import { Variables } from '$lib/engine/variables';
import { readConnection } from '$lib/formats/sql/connection';
import { tableOutput } from '$lib/transforms/declarations';
import { connect, createServer } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { clientConfig } from '../../../src/node/databases/sql-server-options';
import { resultColumn, withExactDecimals } from '../../../src/node/databases/sql-server-values';
import { connectionTo, openDatabase, SERVERS, testDatabase } from '../../support/databases';
import { folderWith } from '../../support/engine';
import { batchOf, runTransform } from '../../support/flows';

async function listening(onSocket) {
  const server = createServer(onSocket);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  return String(server.address().port);
}

test.each(['POSTGRESQL', 'MYSQL', 'MSSQLNATIVE'])(
  '%s: a server that hangs up is named, and no password',
  async (type) => {
    const port = await listening((socket) => socket.destroy());
    const stored = {
      name: 'far',
      rdbms: { [type]: { hostname: '127.0.0.1', port, username: 'u', password: 'hunter2' } },
    };
    await expect(openDatabase(stored)).rejects.toThrow(/^Cannot connect to 'far'\. (?!.*hunter2)./);
    stored.rdbms[type].attributes = { [`EXTRA_OPTION_${type}.oddOne`]: '1' };
    await expect(openDatabase(stored)).rejects.toThrow("its option 'oddone'");
  },
);

describe.each(SERVERS)('%s', (engine) => {
  const isPostgres = engine === 'postgres';
  const withOptions = (name, options, more) => {
    const prefix = `EXTRA_OPTION_${isPostgres ? 'POSTGRESQL' : 'MARIADB'}.`;
    const attributes = Object.entries(options).map(([key, value]) => [prefix + key, value]);
    return connectionTo(engine, name, Object.fromEntries(attributes), more);
  };

  test('TLS is used and checked as asked', async () => {
    const { name } = await testDatabase(engine);
    const certificate = process.env[`SLUICE_TEST_${engine.toUpperCase()}_CERTIFICATE`];
    const ca = { [isPostgres ? 'sslrootcert' : 'serverSslCert']: certificate };
    const isEncrypted = async (sslmode, options = {}, hostname = '127.0.0.1') => {
      const database = await openDatabase(withOptions(name, { sslmode, ...options }, { hostname }));
      const sql = isPostgres
        ? 'SELECT cipher FROM pg_stat_ssl WHERE pid = pg_backend_pid()'
        : "SHOW STATUS LIKE 'Ssl_cipher'";
      return !!(await database.select(sql)).row(0).at(-1);
    };
    expect(await isEncrypted('disable')).toBe(false);
    expect(await isEncrypted(isPostgres ? 'require' : 'trust')).toBe(true);
    await expect(isEncrypted('verify-ca')).rejects.toThrow(/self.signed/);
    expect(await isEncrypted('verify-ca', ca)).toBe(true);
    await expect(isEncrypted('verify-full', ca)).rejects.toThrow(/altnames/);
    expect(await isEncrypted('verify-full', ca, 'localhost')).toBe(true);
    await expect(openDatabase(withOptions(name, {}, { password: 'wrong' }))).rejects.toThrow(/password/);
  });

  test.skipIf(isPostgres)('TLS keeps to the versions asked for', async () => {
    const { name } = await testDatabase(engine);
    const database = await openDatabase(withOptions(name, { sslmode: 'trust', tlsVersions: 'TLSv1.2' }));
    expect((await database.select("SHOW STATUS LIKE 'Ssl_version'")).row(0)[1]).toBe('TLSv1.2');
  });

  test('a lost connection fails the run, error hop or not, and loses only what was not committed', async () => {
    const { name, stored, rows } = await testDatabase(engine, 'CREATE TABLE t (label VARCHAR(9))');
    const target = Number(Object.values(stored.rdbms)[0].port);
    const port = await listening((near) => {
      const far = connect(target, '127.0.0.1');
      for (const socket of [near, far]) socket.on('error', () => {});
      near.on('data', (bytes) =>
        bytes.includes('cut here') ? [near, far].forEach((end) => end.destroy()) : far.write(bytes),
      );
      near.on('end', () => far.end());
      far.pipe(near);
    });
    const folder = folderWith({
      'metadata/rdbms/db.json': withOptions(name, { sslmode: 'disable' }, { port }),
    });
    const input = batchOf(['label String'], [['a'], ['b'], ['c'], ['cut here']]);
    const settings = { connection: 'db', table: 't', commit: '2' };
    const run = await runTransform(tableOutput, settings, { folder, input, batchRows: 1, errorHop: {} });
    expect(run.failure.message).toMatch(/^Transform 'subject'.*connection was lost.*rolled back/);
    expect(await rows('SELECT label FROM t')).toEqual([['a'], ['b']]);
  });

  test('a long result can be left early', async () => {
    const { database, rows } = await testDatabase(engine);
    const stream = await database.stream(
      isPostgres ? 'SELECT generate_series(1, 2000000000)' : 'SELECT seq FROM seq_1_to_2000000000',
    );
    expect((await stream.read(5)).length).toBe(5);
    await stream.close();
    expect(await rows('SELECT 1')).toEqual([[1n]]);
  });
});

test('SQL Server: options and types', async () => {
  const manualUrl = 'jdbc:sqlserver://db\\SALES;databaseName=d;password={a;b}}};trustServerCertificate=true';
  const connection = readConnection(
    { name: 'x', rdbms: { GENERIC: { manualUrl, username: 'u' } } },
    new Variables(),
  );
  expect(await clientConfig(connection, {})).toMatchObject({
    server: 'db',
    authentication: { options: { userName: 'u', password: 'a;b}' } },
    options: { instanceName: 'SALES', database: 'd', encrypt: true, trustServerCertificate: true },
  });
  const columns = [
    { name: 'd', type: 'decimal(38,10)' },
    { name: 's', type: 'nvarchar(max)' },
  ];
  expect(columns.map((column) => resultColumn(column).field.type)).toEqual(['BigNumber', 'String']);
  expect(withExactDecimals("SELECT d, 'x' WHERE 1 = @p1", [makeField('n', 'Integer')], columns)).toBe(
    "EXEC sp_executesql N'SELECT d, ''x'' WHERE 1 = @p1', N'@p1 BigInt', @p1 WITH RESULT SETS ((c0 varchar(42), c1 nvarchar(max)))",
  );
});
