import { expect, test } from 'vitest';
import { testDatabase } from '../../support/databases';
import { batchOf } from '../../support/flows';

const typesOf = (fields) => fields.map(({ type }) => type).join();
const MOMENT = 1_711_848_600_123;

test('a date is stored as Hop stores it, and is read from any of the three forms', async () => {
  const { database, run, rows } = await testDatabase('sqlite', 'CREATE TABLE t (d DATETIME)');
  await database.insert('t', ['d'], batchOf(['d Date'], [[MOMENT]]));
  expect(await rows('SELECT quote(d) FROM t')).toEqual([[`${MOMENT}`]]);
  await run(
    "INSERT INTO t VALUES ('2024-03-31 01:30:00.123'), (julianday('2024-03-31 01:30:00.123')), ('2024-03-31T03:30:00.123+02:00')",
  );
  expect(await rows('SELECT d FROM t')).toEqual(Array(4).fill([MOMENT]));
});

test.each([
  ['date_class', 'TEXT', "'2024-03-31 01:30:00.000'"],
  ['date_class', 'REAL', '2460400.5625'],
  ['date_precision', 'SECONDS', '1711848600'],
])('%s=%s chooses the stored form', async (option, value, stored) => {
  const attributes = { [`EXTRA_OPTION_SQLITE.${option}`]: value };
  const { database, rows } = await testDatabase('sqlite', 'CREATE TABLE t (d DATETIME)', { attributes });
  await database.insert('t', ['d'], batchOf(['d Date'], [[MOMENT - 123]]));
  expect(await rows('SELECT quote(d), d FROM t')).toEqual([[stored, MOMENT - 123]]);
});

test('microseconds sort among whole milliseconds', async () => {
  const { database, rows } = await testDatabase('sqlite', 'CREATE TABLE t (d TIMESTAMP)');
  const moments = [-1000n, 0n, 1000n, 1_000_000n].map((nanos) => [BigInt(MOMENT) * 1_000_000n + nanos]);
  await database.insert('t', ['d'], batchOf(['d Timestamp'], moments.toReversed()));
  expect(await rows('SELECT d FROM t ORDER BY d')).toEqual(moments);
});

test.each([
  ['INTEGER', "'many'"],
  ['INTEGER', '1.5'],
  ['DECIMAL(10, 0)', '1.5'],
  ['BOOLEAN', "'perhaps'"],
  ['REAL', "x'00'"],
  ['TEXT', "x'ff'"],
  ['DATE', "'2023-02-29'"],
])('a column of %s that holds %s is an error', async (type, value) => {
  const { rows } = await testDatabase(
    'sqlite',
    `CREATE TABLE t (odd ${type}); INSERT INTO t VALUES (${value})`,
  );
  await expect(rows('SELECT * FROM t')).rejects.toThrow("The column 'odd' cannot be read");
});

test('an expression has the type of its values or, with none, of its words', async () => {
  const { database } = await testDatabase('sqlite', 'CREATE TABLE t (id INTEGER, s TEXT)');
  const mixed = "SELECT 1, 1, 'a', NULL UNION ALL SELECT 2, 2.5, 3, x'00'";
  expect(typesOf(await database.describe(mixed))).toBe('Integer,Number,String,Binary');
  expect((await database.select(mixed)).rows()[1]).toEqual([2n, 2.5, '3', Uint8Array.of(0)]);
  const sql = "SELECT count(*), upper(s) AS u, s || '!', CAST(id AS TEXT), total(id) FROM t WHERE id = ?";
  expect(typesOf(await database.describe(sql, batchOf(['id Integer'], []).fields))).toBe(
    'Integer,String,String,String,Number',
  );
});

test('a Number is bound exactly, and as a real', async () => {
  const { database } = await testDatabase('sqlite');
  const numbers = [2, 1e-300, -1 + 2 ** -53, Infinity, 0, null];
  const { rows } = await database.each(
    'SELECT ?',
    batchOf(
      ['n Number'],
      numbers.map((n) => [n]),
    ),
  );
  expect([rows.fields[0].type, rows.rows().flat()]).toEqual(['Number', numbers]);
  expect((await database.select('SELECT ? / 4', batchOf(['n Number'], [[2]]))).rows()).toEqual([[0.5]]);
});

test('what SQLite would change silently is refused', async () => {
  const { database } = await testDatabase('sqlite', 'CREATE TABLE t (v)');
  for (const [spec, value] of [
    ['v Number', NaN],
    ['v String', 'a\0b'],
  ])
    await expect(database.insert('t', ['v'], batchOf([spec], [[value]]))).rejects.toMatchObject({
      problem: { field: 'v' },
    });
  await expect(database.select('SELECT "misspelt" FROM t')).rejects.toThrow('misspelt');
  await expect(database.execute('SELECT 1; SELECT 2')).rejects.toThrow('one statement');
});

test('a transaction that SQLite rolls back by itself does not commit', async () => {
  const { database, rows } = await testDatabase(
    'sqlite',
    'CREATE TABLE t (id INTEGER UNIQUE ON CONFLICT ROLLBACK)',
  );
  const insert = (id) => database.execute(`INSERT INTO t VALUES (${id})`).catch(() => {});
  const work = database.transaction(async () => {
    for (const id of [1, 1, 2]) await insert(id);
  });
  await expect(work).rejects.toThrow('rolled back');
  expect(await rows('SELECT * FROM t')).toEqual([]);
});
