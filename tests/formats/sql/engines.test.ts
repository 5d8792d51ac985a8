// One suite of behaviours for every engine.
import { Batch } from '$lib/data/batch';
import { Decimal } from '$lib/data/decimal';
import { tableExists, listTables } from '$lib/formats/sql/catalog';
import { describe, expect, test } from 'vitest';
import { ENGINES, openDatabase, testDatabase } from '../../support/databases';
import { batchOf } from '../../support/flows';

const TYPES = {
  usual: { binary: 'BYTEA', zoned: 'TIMESTAMPTZ', plain: 'TIMESTAMP', double: 'DOUBLE PRECISION' },
  mariadb: { binary: 'BLOB', zoned: 'TIMESTAMP(6) NULL', plain: 'DATETIME(6)', double: 'DOUBLE' },
  // SQLite turns a long number into a double, unless the name of its type says TEXT.
  sqlite: {
    binary: 'BLOB',
    zoned: 'TIMESTAMP',
    plain: 'TIMESTAMP',
    double: 'DOUBLE',
    decimal: 'DECIMAL_TEXT',
  },
};
const KEYED = 'CREATE TABLE t (id INTEGER PRIMARY KEY, label VARCHAR(20) NOT NULL)';
const keyed = (...rows) => batchOf(['id Integer', 'label String'], rows);
const numbered = (from, count) =>
  keyed(...Array.from({ length: count }, (_, row) => [BigInt(from + row), 'x']));

describe.each(ENGINES)('%s', (engine) => {
  const types = TYPES[engine] ?? TYPES.usual;

  test('values survive a round trip', async () => {
    const columns = `i BIGINT, d ${types.decimal ?? 'DECIMAL(38, 10)'}, n ${types.double}, p ${types.plain}, z ${types.zoned}, b ${types.binary}, s TEXT, f BOOLEAN, day DATE`;
    const { database } = await testDatabase(engine, `CREATE TABLE t (id INTEGER, ${columns})`);
    const specs =
      'id Integer,i Integer,d BigNumber,n Number,p Timestamp,z Timestamp,b Binary,s String,f Boolean,day Date';
    const moment = 1_711_848_600_123_456_000n;
    const wide = Decimal.parse('1234567890123456789012345678.0123456789');
    const rows = [
      [
        1n,
        2n ** 63n - 1n,
        wide,
        0.1,
        moment,
        moment,
        Uint8Array.of(0, 255, 92, 39),
        `é😀'"\\;--?\n`,
        true,
        86_400_000,
      ],
      [
        2n,
        -(2n ** 63n),
        wide.negate(),
        1e-300,
        -2_208_988_799_999_999_000n,
        moment,
        Uint8Array.of(),
        ' ',
        false,
        -86_400_000,
      ],
      [3n, ...Array(9).fill(null)],
    ];
    const given = batchOf(specs.split(','), rows);
    const names = given.fields.map(({ name }) => name);
    await database.insert('t', names, given);
    await database.each(`INSERT INTO t VALUES (${names.map(() => '?').join()})`, given);
    const back = await database.select('SELECT * FROM t ORDER BY id');
    expect(back.fields.map(({ type }) => type)).toEqual(given.fields.map(({ type }) => type));
    expect(back.rows()).toEqual(rows.flatMap((row) => [row, row]));
    expect(await database.describe('SELECT * FROM t')).toEqual(back.fields);
  });

  test('odd names stay names', async () => {
    const { database } = await testDatabase(engine);
    const [table, column] = [`a"b\`c]; DROP TABLE x`, 'what? $1'];
    const quoted = database.names.table('', table);
    expect(await tableExists(database, '', table)).toBe(false);
    await database.execute(`CREATE TABLE ${quoted} (${database.names.quote(column)} INTEGER)`);
    await database.insert(quoted, [column], batchOf(['v Integer'], [[7n]]));
    const back = await database.select(`SELECT * FROM ${quoted}`);
    expect([back.fields[0].name, back.rows()]).toEqual([column, [[7n]]]);
    expect(await tableExists(database, '', table)).toBe(true);
    expect((await listTables(database)).map(({ name }) => name)).toContain(table);
  });

  test('each row has its count and its rows', async () => {
    const { database } = await testDatabase(engine, KEYED);
    await database.insert('t', ['id', 'label'], numbered(1, 3));
    const bounds = batchOf(['n Integer'], [[3n], [0n], [null], [1n]]);
    const found = await database.each('SELECT id FROM t WHERE id <= ? ORDER BY id', bounds, { limit: 2 });
    expect([found.counts, found.rows.rows()]).toEqual([
      [2, 0, 0, 1],
      [[1n], [2n], [1n]],
    ]);
    const unchanged = await database.each("UPDATE t SET label = 'x' WHERE id <= ?", bounds);
    expect(unchanged.counts).toEqual([3, 0, 0, 1]);
    const isNull = await database.each(
      'SELECT id FROM t WHERE id = 1 AND ? IS NULL',
      batchOf(['s String'], [[null], ['a'], ['']]),
    );
    expect(isNull.counts).toEqual([1, 0, 1]);
  });

  test('a failing row is named, and takes its transaction with it', async () => {
    const { database, rows } = await testDatabase(engine, KEYED);
    const given = Batch.concat(keyed().fields, [numbered(1, 300), keyed([5n, 'again']), numbered(400, 9)]);
    const inserting = database.transaction(() => database.insert('t', ['id', 'label'], given));
    await expect(inserting).rejects.toMatchObject({ problem: { row: 300 } });
    expect(await rows('SELECT id FROM t')).toEqual([]);
  });

  test('rows that are reported leave the others be', async () => {
    const { database, rows } = await testDatabase(engine, KEYED);
    const given = Batch.concat(keyed().fields, [
      keyed([0n, null]),
      numbered(1, 300),
      keyed([5n, 'again'], [6n, 'too'], [301n, 'x']),
    ]);
    const failed = [];
    const { counts } = await database[engine === 'duckdb' ? 'exclusively' : 'transaction'](() =>
      database.insert('t', ['id', 'label'], given, { report: ({ row }) => failed.push(row) }),
    );
    expect([failed, counts.slice(-4)]).toEqual([
      [0, 301, 302],
      [1, 0, 0, 1],
    ]);
    expect(await rows("SELECT COUNT(*) FROM t WHERE label = 'x'")).toEqual([[301n]]);
  });

  test('a reader does not hold up writers, nor see what they write', async () => {
    const { database, stored, folder, rows } = await testDatabase(engine, KEYED);
    await database.insert('t', ['id', 'label'], numbered(0, 5000));
    const stream = await database.stream('SELECT id FROM t ORDER BY id');
    let count = (await stream.read(10)).length;
    const write = async (from) => {
      const writer = await openDatabase(stored, folder);
      for (let part = 0; part < 5; part++)
        await writer.transaction(() => writer.insert('t', ['id', 'label'], numbered(from + 100 * part, 100)));
    };
    await Promise.all([10_000, 20_000, 30_000].map(write));
    for (let batch; (batch = await stream.read(1000));) count += batch.length;
    await stream.close();
    expect([count, await rows('SELECT COUNT(*) FROM t')]).toEqual([5000, [[6500n]]]);
  });

  test('bad SQL gives the reason, and the link lives on', async () => {
    const { database, rows } = await testDatabase(engine, KEYED);
    for (const call of ['describe', 'select', 'stream'])
      await expect(database[call]('SELECT * FROM nowhere')).rejects.toThrow(/nowhere/);
    await (await database.stream('SELECT * FROM t')).close();
    expect(await rows('SELECT COUNT(*) FROM t')).toEqual([[0n]]);
  });

  test('closing keeps what was committed, and drops the rest', async () => {
    const { database, stored, folder } = await testDatabase(engine, KEYED);
    await database.insert('t', ['id', 'label'], numbered(1, 1));
    const cut = database.transaction(async () => {
      await database.insert('t', ['id', 'label'], numbered(2, 1));
      await database.close();
    });
    await expect(cut).rejects.toThrow();
    expect((await (await openDatabase(stored, folder)).select('SELECT id FROM t')).rows()).toEqual([[1n]]);
  });
});
