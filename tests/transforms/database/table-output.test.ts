import { Decimal } from '$lib/data/decimal';
import { makeField } from '$lib/data/field';
import { tableOutput } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { ENGINES, POSTGRES } from '../../support/databases';
import { batchOf, fields } from '../../support/flows';
import { countsOf, linesOf, rejectedOf, writerDatabase } from '../../support/writers';

const pairs = (...rows) =>
  batchOf(
    ['k Integer', 'v String'],
    rows.map(([k, v]) => [BigInt(k), v]),
  );
const CLASHING = pairs([1, 'a'], [2, ''], [1, 'again'], [4, 'd']);

describe.each(ENGINES)('Table output on %s', { timeout: 60_000 }, (engine) => {
  test('commits, empties, rejects and picks tables', async () => {
    const { write, text, run } = await writerDatabase(
      engine,
      `CREATE TABLE t (k INTEGER PRIMARY KEY, v VARCHAR(9)); CREATE TABLE u (k INTEGER, v VARCHAR(9));
       CREATE TABLE d_197001 (k INTEGER); CREATE TABLE d_197002 (k INTEGER); CREATE TABLE d_19700101 (k INTEGER)`,
    );
    const load = (settings, input, options) =>
      write(tableOutput, { table: 't', truncates: true, ...settings }, input, options);
    const all = () => text('SELECT * FROM t ORDER BY k');

    const failed = await load({ commit: '2' }, CLASHING);
    expect(failed.failure.message).toMatch(/'subject'.*row 3/s);
    expect(await all()).toBe('1 a | 2 ~');
    await load({ commit: '0', truncates: false }, pairs([7, 'x'], [1, 'again']), { batchRows: 1 });
    expect(await all()).toBe('1 a | 2 ~');

    const rejected = await load({}, CLASHING, { errorHop: {} });
    expect(rejectedOf(rejected, 2)).toBe('1 again TOP001');
    expect([rejected.output.length, ...countsOf(rejected)]).toEqual([3, 0, 3, 0]);
    expect(await all()).toBe('1 a | 2 ~ | 4 d');
    const ignored = await load({ ignoresErrors: true, isBatched: false }, CLASHING);
    expect([ignored.failure, ignored.output.length]).toEqual([undefined, 4]);
    expect(await all()).toBe('1 a | 2 ~ | 4 d');

    await load({ needsRows: true }, pairs());
    expect(await all()).not.toBe('');
    await load({}, pairs());
    expect(await all()).toBe('');

    await run("INSERT INTO t VALUES (99, 'old')");
    const many = pairs(...Array.from({ length: 30 }, (_, k) => [k, 'x']));
    await load({ commit: '2' }, many, { properties: { copies: '3' } });
    expect(await text('SELECT count(*), max(k) FROM t')).toBe('30 29');

    await load(
      { table: '', isTableInField: true, tableField: 'v', storesTableField: false },
      pairs([50, 'u'], [51, 't'], [52, 'u']),
    );
    expect(await text('SELECT * FROM u ORDER BY k')).toBe('50 ~ | 52 ~');
    const dated = batchOf(
      ['n Integer', 'd Date'],
      [
        [1n, 43_200_000],
        [2n, 40 * 86_400_000],
      ],
    );
    const split = {
      table: 'd',
      isPartitioned: true,
      dateField: 'd',
      hasColumns: true,
      columns: [{ column: 'k', field: 'n' }],
    };
    await load(split, dated);
    await load({ ...split, isDaily: true }, dated.slice(0, 1));
    expect(await text('SELECT * FROM d_197001, d_197002 b, d_19700101 c')).toBe('1 2 1');
  });

  test('makes and changes its table, and returns keys', async () => {
    const { write, text, rows, run, sqlFor, database } = await writerDatabase(engine);
    const values = [
      2n ** 63n - 1n,
      0.1,
      Decimal.parse('12345678901234567890.123456789012345678'),
      'é"\'',
      86_400_123,
      86_400_123_456_000n,
      true,
      Uint8Array.of(0, 255),
    ];
    const types = ['Integer', 'Number', 'BigNumber', 'String', 'Date', 'Timestamp', 'Boolean', 'Binary'];
    const wide = batchOf(
      types.map((type) => makeField(`My ${type}`, type)),
      [values],
    );
    const automatic = {
      table: 'Order',
      isAutomatic: true,
      addsColumns: true,
      dropsColumns: true,
      changesColumns: true,
    };
    for (let round = 0; round < 2; round++)
      expect((await write(tableOutput, automatic, wide)).failure).toBeUndefined();
    const [first] = await rows(`SELECT * FROM ${database.names.table('', 'Order')}`);
    expect(first[2].compare(values[2])).toBe(0);
    expect([first[0], first[1], first[3], first[5], first[6], first[7]]).toEqual(
      [0, 1, 3, 5, 6, 7].map((at) => values[at]),
    );
    expect(await sqlFor(tableOutput, automatic, wide.fields)).toBe('');

    await run("CREATE TABLE c (k VARCHAR(5), kept INTEGER, extra INTEGER); INSERT INTO c VALUES ('x', 1, 1)");
    await write(
      tableOutput,
      { ...automatic, table: 'c' },
      batchOf(['k Integer', 'kept Integer', 'v String'], [[5n, 2n, 'n']]),
    );
    expect(await text('SELECT * FROM c ORDER BY kept')).toBe('1 ~ ~ | 2 n 5');
    await write(tableOutput, { ...automatic, table: 'c', recreates: true }, pairs([1, 'a']));
    expect(await text('SELECT * FROM c')).toBe('1 a');

    const keyed = { table: 'g', returnsKeys: true, keyField: 'id' };
    await run(await sqlFor(tableOutput, keyed, fields('k Integer', makeField('v', 'String', { length: 1 }))));
    await run(await sqlFor(tableOutput, keyed, fields(makeField('v', 'String', { length: 5 }), 'more Date')));
    expect(linesOf((await write(tableOutput, keyed, pairs([7, 'long'], [8, 'b']))).output)).toBe(
      '7 long 1 | 8 b 2',
    );
    expect(await text('SELECT * FROM g ORDER BY id')).toBe('1 7 long ~ | 2 8 b ~');

    const sized = batchOf([makeField('n', 'Number', { precision: 2 })], [[1.005], [2.675], [0.125], [7]]);
    await write(tableOutput, { table: 'r', isAutomatic: true }, sized);
    expect(await text('SELECT * FROM r ORDER BY n')).toBe('0.12 | 1 | 2.68 | 7');
  });
});

test('on PostgreSQL, a large batch is stored as small ones are', { timeout: 60_000 }, async () => {
  const { write, run, text } = await writerDatabase(POSTGRES);
  const input = batchOf(
    ['id Integer', 'n Number', 's String'],
    Array.from({ length: 300 }, (_, row) => [BigInt(row), 0.1 + 0.2 + row, ['a\t\\N\n', '', null][row % 3]]),
  );
  const outcomeOn = async (columns, more, commit) => {
    await run(`DROP TABLE IF EXISTS t; CREATE TABLE t (${columns}); ${more}`);
    const { failure } = await write(tableOutput, { table: 't', commit }, input);
    return failure?.message ?? text('SELECT t::text FROM t ORDER BY id');
  };
  const plain = 'id BIGINT, n DOUBLE PRECISION, s TEXT';
  const telling = `${plain}, is_copied BOOLEAN DEFAULT (current_query() LIKE '%COPY%')`;
  expect(await outcomeOn(telling, '', '1000')).toContain('(1,1.3,,t)');
  for (const [columns, more, expected] of [
    [plain, '', '(0,0.30000000000000004,"a\t\\\\N\n") | (1,1.3,)'],
    ['id BIGINT, n NUMERIC, s TEXT', '', '(0,0.3,'],
    [plain, 'CREATE RULE r AS ON INSERT TO t WHERE NEW.id = 0 DO INSTEAD NOTHING', '(1,1.3,)'],
    [plain.replace('BIGINT', 'BIGINT GENERATED ALWAYS AS IDENTITY'), '', 'non-DEFAULT'],
    [`${plain}, next BIGINT DEFAULT 5 REFERENCES t (id), PRIMARY KEY (id)`, '', 'row 1'],
    [`${plain}, CHECK (id <> 250)`, '', 'row 251'],
  ]) {
    const large = await outcomeOn(columns, more, '1000');
    expect(large).toContain(expected);
    expect(large).toBe(await outcomeOn(columns, more, '100'));
  }
});
