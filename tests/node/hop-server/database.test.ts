import { unpack } from '$lib/data/packing';
import { Stopped } from '$lib/engine/gate';
import { Variables } from '$lib/engine/variables';
import { listTables, tableExists } from '$lib/formats/sql/catalog';
import { readConnection } from '$lib/formats/sql/connection';
import { Database } from '$lib/formats/sql/database';
import { Connection } from '$lib/remote/connection';
import { askThroughServer } from '$lib/remote/database-client';
import { MOST_ROWS } from '$lib/remote/messages/database';
import { OneOffSession } from '$lib/remote/statements';
import { expect, test } from 'vitest';
import { nodeNetwork } from '../../../src/node/network';
import { connectionTo, SERVERS, testDatabase } from '../../support/databases';
import { folderWith } from '../../support/engine';
import { startServer, until } from '../../support/server';

const COUNTING = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)';

async function serverFor(connection, args = [], options = {}) {
  const server = await startServer(args, options);
  const address = {
    name: 'office',
    url: `http://127.0.0.1:${server.port}`,
    user: 'cluster',
    password: 'cluster',
  };
  const ask = async (statements, signal, variables) =>
    (
      await askThroughServer(
        new Connection(address, nodeNetwork),
        { connection, statements, variables },
        signal,
      )
    ).results;
  return { ...server, ask };
}

test.each(['sqlite', ...SERVERS])('%s: the catalog and statements work through a server', async (engine) => {
  const {
    stored,
    folder,
    database: own,
  } = await testDatabase(engine, 'CREATE TABLE t (id BIGINT, name VARCHAR(9))');
  await own.close();
  const { ask } = await serverFor(stored, [], { folder });
  const database = new Database(readConnection(stored, new Variables()), new OneOffSession(ask));
  expect((await database.execute("INSERT INTO t VALUES (9007199254740993, 'Zoë'), (2, NULL)")).count).toBe(2);
  expect((await database.select('SELECT * FROM t ORDER BY id')).rows()).toEqual([
    [2n, null],
    [9007199254740993n, 'Zoë'],
  ]);
  expect((await database.describe('SELECT * FROM t')).map(({ type }) => type)).toEqual(['Integer', 'String']);
  expect((await listTables(database)).map(({ name }) => name)).toContain('t');
  expect([await tableExists(database, '', 't'), await tableExists(database, '', 'u')]).toEqual([true, false]);

  const results = await ask(
    ['BEGIN', 'DELETE FROM t', 'SELECT * FROM nowhere', 'COMMIT'].map((sql) => ({ sql })),
  );
  expect(results.map(({ failure }) => failure?.message)).toEqual([
    undefined,
    undefined,
    expect.stringContaining('nowhere'),
  ]);
  expect((await database.select('SELECT * FROM t')).length).toBe(2);
});

test("the client's variables come first, and then the server's own", async () => {
  const variables = [{ name: 'FILE', value: 'own.db' }];
  const folder = folderWith({ 'project-config.json': { config: { variables } } });
  const { ask } = await serverFor(connectionTo('sqlite', '${FILE}'), [], { folder });
  const fileWith = async (given) =>
    unpack((await ask([{ sql: 'SELECT file FROM pragma_database_list' }], undefined, given))[0].rows).value(
      0,
      0,
    );
  expect(await fileWith({})).toMatch(/own\.db$/);
  expect(await fileWith({ FILE: 'given.db' })).toMatch(/given\.db$/);
});

test('rows are bounded, and hanging up frees the process', async () => {
  const { ask } = await serverFor(connectionTo('sqlite', ''), ['--concurrency', '1']);
  const endless = `${COUNTING} SELECT i FROM n`;
  expect((await ask([{ sql: endless, limit: 3 }]))[0].count).toBe(3);
  expect((await ask([{ sql: endless }]))[0].failure.message).toContain(`more than the ${MOST_ROWS} rows`);
  await expect(ask([{ sql: `${COUNTING} SELECT zeroblob(1000000) FROM n`, limit: 40 }])).rejects.toThrow(
    'over 32 MB',
  );
  await expect(
    ask([{ sql: `${COUNTING} SELECT count(*) FROM n` }], AbortSignal.timeout(1000)),
  ).rejects.toThrow(Stopped);
  expect((await ask([{ sql: 'SELECT 1' }], AbortSignal.timeout(20_000)))[0].count).toBe(1);
});

test.runIf(SERVERS.includes('postgres'))('hanging up cancels the statement in the database', async () => {
  const { stored, rows, name } = await testDatabase('postgres');
  const { ask } = await serverFor(stored);
  const sleepers = () =>
    rows(`SELECT 1 FROM pg_stat_activity WHERE datname = '${name}' AND wait_event = 'PgSleep'`);
  const hangUp = new AbortController();
  const asking = ask([{ sql: 'SELECT pg_sleep(45)' }], hangUp.signal).catch((error) => error);
  await until(async () => expect(await sleepers()).toHaveLength(1));
  hangUp.abort();
  expect(await asking).toBeInstanceOf(Stopped);
  await until(async () => expect(await sleepers()).toEqual([]));
});

test('it needs a login, and says what is wrong with a request', async () => {
  const { get, ask } = await serverFor({ name: 'old', rdbms: { ORACLE: {} } });
  const post = (body, headers) => get('/sluice/database', { body, headers });
  expect((await post('{}', { Authorization: '' })).status).toBe(401);
  expect(await post('{')).toMatchObject({ status: 400, text: expect.stringContaining('not JSON') });
  expect((await post('{"connection": {}, "statements": [7]}')).text).toContain("'statements'");
  await expect(ask([])).rejects.toThrow("'old' is of the type ORACLE");
});
