import { Decimal } from '$lib/data/decimal';
import { makeField } from '$lib/data/field';
import { timestampOf } from '$lib/data/timestamp';
import { postgresBulkLoader } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { ENGINES, SERVERS } from '../../support/databases';
import { batchOf } from '../../support/flows';
import { countsOf, rejectedOf, writerDatabase } from '../../support/writers';

const MOMENT = new Date(2024, 1, 3, 4, 5, 6, 789).getTime();
const mapped = ({ fields }) => fields.map(({ name }) => ({ column: name, field: name }));
const numbers = (...values) =>
  batchOf(
    ['n Integer'],
    values.map((value) => [BigInt(value)]),
  );
const loading = (input, more) => [postgresBulkLoader, { table: 't', columns: mapped(input), ...more }, input];
const isPostgres = (engine) => engine === 'postgres' || engine === 'pglite';

describe.each(ENGINES.filter(isPostgres))('%s', { timeout: 120_000 }, (engine) => {
  test('every value arrives as it was', async () => {
    const { write, run, rows, sqlFor, text } = await writerDatabase(engine);
    const values = [
      'a\t"b";\\N\r\n\\.\né😀',
      -(2n ** 63n),
      0.1 + 0.2,
      Decimal.parse('12345678901234567890.123'),
      timestampOf(MOMENT, 123_000),
      true,
      Uint8Array.of(0, 92, 255),
      '{"a":"\\n"}',
    ];
    const input = batchOf(
      [
        's String',
        'i Integer',
        'n Number',
        'b BigNumber',
        'at Timestamp',
        'yes Boolean',
        'bytes Binary',
        'j JSON',
      ],
      [values, [], ['']],
    );
    await run(await sqlFor(...loading(input).slice(0, 2), input.fields));
    const done = await write(...loading(input));
    expect([done.output.length, ...countsOf(done)]).toEqual([3, 0, 3, 0]);
    expect((await rows('SELECT s, i, n, b, at, yes, bytes FROM t WHERE yes'))[0]).toEqual(
      values.slice(0, -1),
    );
    expect(await text("SELECT count(s), count(i), count(*) FILTER (WHERE j->>'a' = chr(10)) FROM t")).toBe(
      '2 1 1',
    );
  });

  test('dates and numbers are spelled for their columns', async () => {
    const { write, text } = await writerDatabase(
      engine,
      'CREATE TABLE t (a TIMESTAMP, b TIMESTAMP, c TEXT, d TEXT, e TEXT, f NUMERIC)',
    );
    const input = batchOf(
      [makeField('at', 'Date', { mask: 'dd/MM/yyyy' }), makeField('n', 'Number', { precision: 0 })],
      [[MOMENT, 1.25e7 + 0.5]],
    );
    const columns = [
      { column: 'a', field: 'at' },
      { column: 'b', field: 'at', dates: 'DATE' },
      { column: 'c', field: 'at' },
      { column: 'd', field: 'at', dates: 'DATETIME' },
      { column: 'e', field: 'n' },
      { column: 'f', field: 'n' },
    ];
    await write(...loading(input, { columns }));
    expect(await text("SELECT concat_ws(', ', a, b, c, d, e, f) FROM t")).toBe(
      '2024-02-03 04:05:06.789, 2024-02-03 00:00:00, 03/02/2024, 2024-02-03 04:05:06.789, 1.25000005E7, 12500000.5',
    );
  });

  test('it loads all or nothing, unless there is an error hop', async () => {
    const { write, text } = await writerDatabase(
      engine,
      'CREATE TABLE t (n SMALLINT UNIQUE); INSERT INTO t VALUES (9)',
    );
    const stored = () => text('SELECT n FROM t ORDER BY n');
    const replacing = { action: 'Truncate' };
    const failed = await write(...loading(numbers(1, 2, 70_000), replacing), { batchRows: 2 });
    expect(failed.failure.message).toMatch(/row 3.*'n'.*out of range/s);
    await write(...loading(numbers(), replacing));
    expect(await stored()).toBe('9');
    const tolerant = await write(...loading(numbers(1, 9, 70_000, 2)), { errorHop: {} });
    expect([
      await stored(),
      rejectedOf(tolerant, 1).match(/^\d+|(?<=\| )\d+/g),
      countsOf(tolerant)[1],
    ]).toEqual(['1 | 2 | 9', ['9', '70000'], 2]);
    await write(...loading(numbers(3, 4, 5), replacing), { properties: { copies: '2' } });
    expect(await stored()).toBe('3 | 4 | 5');
    expect((await write(...loading(numbers(1), { action: 'MERGE' }))).failure.message).toContain("'Action'");
  });
});

test.runIf(SERVERS.includes('postgres'))(
  'it loads into another database of the server',
  async () => {
    const [own, other] = [
      await writerDatabase('postgres'),
      await writerDatabase('postgres', 'CREATE TABLE t (n INTEGER)'),
    ];
    await own.write(...loading(numbers(1), { otherDatabase: other.name }));
    expect(await other.text('SELECT n FROM t')).toBe('1');
  },
  60_000,
);

test.each(ENGINES.filter((engine) => !isPostgres(engine)))(
  'it refuses %s by name',
  async (engine) => {
    const { write } = await writerDatabase(engine);
    expect((await write(...loading(numbers(1)))).failure.message).toContain("'db' is not to PostgreSQL");
  },
  60_000,
);
