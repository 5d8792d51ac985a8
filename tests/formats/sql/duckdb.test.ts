import { Decimal } from '$lib/data/decimal';
import { parametersOf } from '$lib/formats/sql/duckdb/parameters';
import { setFormOf } from '$lib/formats/sql/duckdb/sets';
import { Statement } from '$lib/formats/sql/duckdb/statement';
import { expect, onTestFinished, test, vi } from 'vitest';
import { testDatabase } from '../../support/databases';
import { batchOf } from '../../support/flows';

const TABLE = `CREATE OR REPLACE TABLE t AS SELECT range % 30 AS k, 'v' || range AS v, range AS n FROM range(40)`;
const KEYS = [3n, 12n, null, 99n, 14n, 12n, 15n, 16n, 17n, 18n, 19n, 3n, 20n, 21n, 22n, 23n];
const column = {
  k: KEYS,
  next: KEYS.map((key) => key && key + 1n),
  v: KEYS.map((_, row) => [`a\x1f${row}`, '\x1e', null, "'"][row % 4]),
};
const given = (...names) =>
  batchOf(
    names.map((name, index) => `p${index} ${name === 'v' ? 'String' : 'Integer'}`),
    KEYS.map((_, row) => names.map((name) => column[name][row])),
  );

test.each([
  ['INSERT INTO "t" ("k", "v") VALUES (?, ?) RETURNING k', ['k', 'v'], true],
  ['SELECT n, v FROM t WHERE "k" = ? ORDER BY n DESC', ['k'], true],
  ['SELECT count(*), max(n) FROM t WHERE k < ?', ['k'], true],
  ['SELECT n FROM t WHERE k >= ? ORDER BY n LIMIT 1', ['k'], false],
  ['UPDATE main."t" SET v = ?, n = n + 1 WHERE (k = ?) -- note', ['v', 'k'], true],
  ['UPDATE t SET k = ?, v = ? WHERE k = ?', ['k', 'v', 'k'], true],
  ['UPDATE t SET k = ? WHERE k = ?', ['next', 'k'], false],
  ['UPDATE t SET n = (SELECT max(n) + 1 FROM t) WHERE k = ?', ['k'], false],
  ['DELETE FROM t WHERE k = ? OR (k IS NULL AND ? IS NULL)', ['k', 'k'], true],
])('%s does for many rows what it does for one after another', async (sql, names, isSet) => {
  const { database, run, rows } = await testDatabase('duckdb', TABLE);
  const batch = given(...names);
  expect(!!setFormOf(new Statement(sql), parametersOf(batch, false))).toBe(isSet);
  const together = await database.transaction(() => database.each(sql, batch));
  const table = await rows('FROM t ORDER BY ALL');
  await run(TABLE);
  const apart = [];
  for (let row = 0; row < batch.length; row++)
    apart.push(await database.execute(sql, batch.slice(row, row + 1)));
  expect(together.counts).toEqual(apart.map(({ count }) => count));
  expect(together.rows?.rows() ?? []).toEqual(apart.flatMap((one) => one.rows?.rows() ?? []));
  expect(table).toEqual(await rows('FROM t ORDER BY ALL'));
});

test('a row that clashes with an earlier part of its transaction is found', async () => {
  const { database, rows } = await testDatabase('duckdb', 'CREATE TABLE t (id INTEGER PRIMARY KEY)');
  const insert = (...ids) =>
    database.insert(
      't',
      ['id'],
      batchOf(
        ['id Integer'],
        ids.map((id) => [BigInt(id)]),
      ),
    );
  const work = database.transaction(() => insert(1, 2, 3, 4).then(() => insert(5, 6, 2, 7)));
  await expect(work).rejects.toMatchObject({ problem: { row: 2 } });
  expect(await rows('FROM t')).toEqual([]);
});

test('a transaction that has failed never passes for committed', async () => {
  const { database } = await testDatabase('duckdb', 'CREATE TABLE t (id INTEGER)');
  const insert = () => database.execute('INSERT INTO t VALUES (1)');
  const afterFault = () => insert().then(() => database.execute("SELECT 'x'::INTEGER").catch(() => {}));
  await expect(database.transaction(afterFault)).rejects.toThrow('rolled back');
  const afterInner = () =>
    database.transaction(() => insert().then(() => Promise.reject(new Error()))).catch(() => {});
  await expect(database.transaction(afterInner)).rejects.toThrow('rolled back');
  expect((await database.select('FROM t')).length).toBe(0);
});

test('its other types are read exactly, or as text', async () => {
  const { rows } = await testDatabase('duckdb');
  const id = '00000000-0000-4000-8000-000000000001';
  const sql = `SELECT sum(2), 1.25, [1, 2], {'a': 1}, INTERVAL 3 DAY, '${id}'::UUID, TIME '00:00:01', TIMESTAMP_NS '1970-01-01 00:00:00.000000001', NULL;`;
  expect(await rows(sql)).toEqual([
    [Decimal.parse('2'), 1.25, '[1, 2]', "{'a': 1}", '3 days', id, 1000, 1n, null],
  ]);
  expect(await rows('CALL range(2)')).toEqual([[0n], [1n]]);
});

test('nanoseconds can be given to any column of timestamps', async () => {
  const { database, rows } = await testDatabase(
    'duckdb',
    'CREATE TABLE t (a TIMESTAMP_NS, b TIMESTAMP, c TIMESTAMPTZ)',
  );
  await database.insert(
    't',
    ['a', 'b', 'c'],
    batchOf(['a Timestamp', 'b Timestamp', 'c Timestamp'], [[1001n, 1001n, 1001n]]),
  );
  expect(await rows('FROM t')).toEqual([[1001n, 1000n, 1000n]]);
});

test('outside UTC, a timestamp suits its column even after the table is replaced', async () => {
  // The database's process takes its zone from here.
  vi.stubEnv('TZ', 'Europe/Berlin');
  onTestFinished(() => void vi.unstubAllEnvs());
  const { database, run, rows } = await testDatabase('duckdb');
  for (const type of ['TIMESTAMP', 'TIMESTAMPTZ', 'TIMESTAMP_NS']) {
    await run(`CREATE OR REPLACE TABLE t (a ${type})`);
    await database.insert('t', ['a'], batchOf(['a Timestamp'], [[1000n]]));
    expect(await rows('SELECT a, epoch_ms(a) FROM t')).toEqual([
      [1000n, type === 'TIMESTAMPTZ' ? 0n : 3_600_000n],
    ]);
  }
});
