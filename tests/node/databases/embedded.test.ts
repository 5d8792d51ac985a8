// What the process around each embedded database promises.
import { ONCE } from '$lib/engine/database/line';
import { unpack } from '$lib/data/packing';
import { Variables } from '$lib/engine/variables';
import { readConnection } from '$lib/formats/sql/connection';
import { liveJournal } from '$lib/formats/sql/embedded/database-file';
import { cpSync, existsSync, readdirSync, rmSync, statSync, truncateSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { NodeFiles } from '../../../src/node/files';
import { createThreadHost } from '../../../src/node/thread-host';
import { connectionTo, emptyPglite, openDatabase, testDatabase } from '../../support/databases';
import { folderWith } from '../../support/engine';

const FOR_EVER = 'WITH RECURSIVE r (n) AS (SELECT 1 UNION ALL SELECT 1 - n FROM r) SELECT max(n) FROM r';

/** A link of its own, as another command would have. */
async function linkTo(stored, currentFolder, signal = undefined) {
  const link = await createThreadHost({ currentFolder }).connect(
    readConnection(stored, new Variables()),
    signal,
  );
  onTestFinished(() => link.abort());
  const ask = async (sql) => {
    const { failures, rows } = await link.run(sql, ONCE, {});
    expect(failures).toEqual([]);
    return rows && unpack(rows).rows();
  };
  return { ...link, ask };
}

describe.each(['sqlite', 'duckdb', 'pglite'])('%s', (engine) => {
  const closedDatabase = async () => {
    const [stored, folder] = [connectionTo(engine, 'db'), folderWith()];
    if (engine === 'pglite') cpSync(await emptyPglite(), `${folder}/db`, { recursive: true });
    const link = await linkTo(stored, folder);
    await link.ask('CREATE TABLE t (id INTEGER)');
    await link.close();
    return { stored, folder };
  };

  test('an endless query is stopped, and what was committed stays', async () => {
    const { stored, folder } = await closedDatabase();
    const link = await linkTo(stored, folder);
    await link.ask('INSERT INTO t VALUES (1)');
    await link.begin(0);
    await link.ask('INSERT INTO t VALUES (2)');
    const ended = expect(link.ask(FOR_EVER)).rejects.toMatchObject({ isLost: true });
    await sleep(100);
    await link.abort();
    await ended;
    expect(await liveJournal(new NodeFiles(folder), engine, `${folder}/db`)).toBeUndefined();
    expect(await (await linkTo(stored, folder)).ask('SELECT id FROM t')).toEqual([[1n]]);
  });

  test('a second process waits for the first, and no write is lost', async () => {
    const { stored, folder } = await closedDatabase();
    const first = await linkTo(stored, folder);
    await first.begin(0);
    await first.ask('INSERT INTO t VALUES (1)');
    const second = linkTo(stored, folder).then(
      async (link) => (await link.ask('INSERT INTO t VALUES (2)'), link),
    );
    await sleep(1000);
    await first.end(0, true);
    await first.close();
    expect(await (await second).ask('SELECT id FROM t ORDER BY id')).toEqual([[1n], [2n]]);
  });

  test('a query that fails after its first rows does not pass for a short one', async () => {
    const { database } = await testDatabase(engine);
    const [numbers, fault] =
      engine === 'sqlite'
        ? [
            '(WITH RECURSIVE r (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r WHERE n < 600000) SELECT n FROM r)',
            'abs(n - n - 9223372036854775807 - 1)',
          ]
        : ['generate_series(1, 600000) AS r (n)', "CAST('x' || n AS INTEGER)"];
    const readAll = async () => {
      const stream = await database.stream(
        `SELECT CASE WHEN n < 500000 THEN n ELSE ${fault} END FROM ${numbers}`,
      );
      while (await stream.read(50_000));
    };
    await expect(readAll()).rejects.toThrow(/overflow|x500000/);
  });

  test('an unknown option is refused by name', async () => {
    const stored = connectionTo(
      engine,
      '',
      {},
      { manualUrl: `jdbc:${engine}:${engine === 'duckdb' ? ';' : '?'}colour=red` },
    );
    await expect(openDatabase(stored)).rejects.toThrow("its option 'colour'");
  });
});

test.each([0, 200])(
  'a query ends with its reader, though another user is setting it aside (after %i ms)',
  async (delay) => {
    const { database, stored, folder } = await testDatabase('sqlite');
    const reader = await openDatabase(stored, folder);
    const sql =
      'WITH RECURSIVE r (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) SELECT n FROM r WHERE n < 5000';
    await reader.stream(sql);
    const other = database.select('SELECT 1');
    if (delay) await sleep(delay);
    await reader.close();
    expect((await other).rows()).toEqual([[1n]]);
  },
);

test('the wait for another process ends with a stop, or with a reason', async () => {
  const { stored, folder } = await testDatabase('pglite');
  await expect(linkTo(stored, folder, AbortSignal.timeout(300))).rejects.toThrow('it was stopped');
  await expect(linkTo(stored, folder)).rejects.toThrow(/data\.pglite: Another process is using/);
});

test('a path that is no database is named, and left as it is', async () => {
  const folder = folderWith({ 'notes/a.csv': 'some,words\n'.repeat(200), 'notes/b': 'x' });
  const open = (engine, path) => openDatabase(connectionTo(engine, path), folder);
  await expect(open('sqlite', 'notes/a.csv')).rejects.toThrow('a.csv: It is not a SQLite database');
  await expect(open('sqlite', 'notes/b')).rejects.toThrow('b: It is not a SQLite database');
  await expect(open('duckdb', 'notes/a.csv')).rejects.toThrow('a.csv: It is not a DuckDB database');
  await expect(open('sqlite', 'notes')).rejects.toThrow('notes: It is a folder');
  await expect(open('sqlite', 'nowhere/a.db')).rejects.toThrow('there is no such folder');
  await expect(open('pglite', 'notes')).rejects.toThrow('holds other files');
  expect(readdirSync(folder, { recursive: true })).toHaveLength(3);
});

test.each(['sqlite', 'duckdb'])('a %s file that is cut short is refused', async (engine) => {
  const { database, stored, folder } = await testDatabase(engine, "CREATE TABLE t AS SELECT 'word' AS s");
  await database.close();
  const path = `${folder}/data.${engine}`;
  for (const size of [statSync(path).size - 2, engine === 'sqlite' ? 4096 : 12_288, 50]) {
    truncateSync(path, size);
    await expect(openDatabase(stored, folder)).rejects.toThrow(/data\.\w+: .*its file is cut short/);
    expect(statSync(path).size).toBe(size);
  }
});

test('PostgreSQL opens without its empty folders, but not with a file cut short', async () => {
  const folder = folderWith();
  const filter = (path) => statSync(path).isFile() || readdirSync(path).length > 0;
  cpSync(await emptyPglite(), `${folder}/db`, { recursive: true, filter });
  await (await linkTo(connectionTo('pglite', 'db'), folder)).close();
  truncateSync(`${folder}/db/global/pg_control`, 20);
  await expect(openDatabase(connectionTo('pglite', 'db'), folder)).rejects.toThrow(/db: .*may be damaged/);
});

test("a process that waits for more work outlives its last run's folder", async () => {
  for (let round = 0; round < 5; round++) {
    const folder = folderWith();
    const link = await linkTo(connectionTo('sqlite', 'db'), folder);
    expect(await link.ask('SELECT 1')).toEqual([[1n]]);
    await link.close();
    rmSync(folder, { recursive: true });
  }
});

test('PostgreSQL that was cut off while it was being made is made again', async () => {
  const folder = folderWith({ 'db/PG_VERSION': '19\n', 'db/sluice.unfinished': '' });
  const database = await openDatabase(connectionTo('pglite', 'db'), folder);
  // Another major version could not open what users have stored.
  expect((await database.select('SHOW server_version')).rows()).toEqual([[expect.stringMatching(/^19\./)]]);
});

test('a SQLite file with a write-ahead log is whole once it is closed', async () => {
  const { database, folder } = await testDatabase(
    'sqlite',
    'PRAGMA journal_mode = WAL; CREATE TABLE t (id); SELECT * FROM t',
  );
  expect(existsSync(`${folder}/data.sqlite-wal`)).toBe(true);
  await database.close();
  expect(existsSync(`${folder}/data.sqlite-wal`)).toBe(false);
});

test("under a mirror, the file is the run's own copy", async () => {
  const folder = folderWith({ 'project/.keep': '' });
  const mirror = { folder, roots: ['/project'], currentFolder: '/project' };
  const connection = readConnection(connectionTo('sqlite', 'a.db'), new Variables());
  await (await createThreadHost({ currentFolder: '/', mirror }).connect(connection)).close();
  expect(existsSync(`${folder}/project/a.db`)).toBe(true);
});
