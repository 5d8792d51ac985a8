import { Decimal } from '$lib/data/decimal';
import { makeField } from '$lib/data/field';
import { timestampOf } from '$lib/data/timestamp';
import { sqlFileOutput } from '$lib/transforms/declarations';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { connectionTo, ENGINES } from '../../support/databases';
import { folderWith } from '../../support/engine';
import { batchOf, runTransform } from '../../support/flows';
import { rejectedOf, writerDatabase } from '../../support/writers';

const MOMENT = new Date(2024, 1, 3, 4, 5, 6, 789).getTime();
const texts = (...values) =>
  batchOf(
    ['s String'],
    values.map((value) => [value]),
  );

/** The connection is to a database that does not exist. */
function project(engine = 'pglite') {
  const folder = folderWith({ 'metadata/rdbms/db.json': connectionTo(engine, 'none') });
  const usual = { connection: 'db', table: 't', path: `${folder}/out/rows`, makeFolder: true };
  return {
    write: (settings, input, more) =>
      runTransform(
        sqlFileOutput,
        { ...usual, ...settings },
        { folder, input, engine: 'LocalSingle', ...more },
      ),
    files: (encoding = 'utf8') =>
      Object.fromEntries(
        readdirSync(`${folder}/out`).map((name) => [name, readFileSync(`${folder}/out/${name}`, encoding)]),
      ),
  };
}

test.each(ENGINES)(
  'the script gives %s the same values',
  async (engine) => {
    const { write, run, rows, folder } = await writerDatabase(engine);
    const values = [
      "it's; \\n -- ?\n\\'); DROP TABLE t; é😀",
      -(2n ** 63n) + 1n,
      1234.5,
      timestampOf(MOMENT),
      true,
      Uint8Array.of(0, 39, 255),
    ];
    const input = batchOf(
      [
        'order String',
        'i Integer',
        makeField('n', 'Number', { mask: '#,##0.0', decimal: ',', grouping: '.' }),
        'at Timestamp',
        'yes Boolean',
        'bytes Binary',
      ],
      [values, []],
    );
    const settings = {
      table: 'my table',
      path: `${folder}/rows`,
      creates: true,
      truncates: true,
      dateMask: 'yyyy-MM-dd HH:mm:ss.SSS',
    };
    expect((await write(sqlFileOutput, settings, input)).output).toHaveLength(2);
    await run(readFileSync(`${folder}/rows.sql`, 'utf8'));
    const stored = await rows(`SELECT * FROM ${engine === 'mariadb' ? '`my table`' : '"my table"'}`);
    expect(stored).toEqual([values, values.map(() => null)]);
  },
  60_000,
);

test("it is spelled as Hop's", async () => {
  const { write, files } = project();
  const input = batchOf(
    ['City String', 'user Integer', 'b BigNumber', 'at Date', 'yes Boolean'],
    [['a', 1n, Decimal.parse('1.5'), MOMENT, false]],
  );
  await write({ schema: 'public', creates: true, truncates: true }, input);
  expect(files()['rows.sql']).toBe(
    'CREATE TABLE "public".t\n(\n  city TEXT\n, "user" BIGINT\n, b NUMERIC\n, "at" TIMESTAMP\n, yes BOOLEAN\n)\n;\n\nTRUNCATE TABLE "public".t;\n\n' +
      `INSERT INTO "public".t(city, "user", b, "at", yes) VALUES (E'a',1,1.5,'2024/02/03 04:05:06.789',E'N');\n`,
  );
});

test('it splits, appends, and writes a file for no rows unless told not to', async () => {
  const { write, files } = project('sqlite');
  const insert = (...values) => values.map((value) => `INSERT INTO "t"("s") VALUES ('${value}');`).join('');
  await write({ splitEvery: 3, endsLines: false }, texts(...'abcdef'), { batchRows: 4 });
  await write({ splitEvery: 3, endsLines: false, append: true }, texts('g'));
  await write({ extension: 'empty', creates: true, addCopy: true }, texts());
  await write({ extension: 'skipped', skipIfNoRows: true }, texts());
  expect(files()).toEqual({
    'rows_0.sql': insert(...'abg'),
    'rows_1.sql': insert(...'cde'),
    'rows_2.sql': insert('f'),
    'rows_0.empty': '',
  });
});

test('a character that the encoding lacks is named, and a value with no spelling is rejected', async () => {
  const { write, files } = project('sqlite');
  const run = await write({ encoding: 'ISO-8859-1' }, texts('é', 'a\0', '€', '€'), { errorHop: {} });
  expect(files('latin1')['rows.sql'].match(/'.*'/g)).toEqual(["'é'", "'?'", "'?'"]);
  expect(rejectedOf(run, 0)).toBe('SFO001');
  expect(run.log().filter((line) => line.includes('lacks'))).toEqual([
    expect.stringContaining("row 3, the field 's'"),
  ]);
  const failed = await write({}, batchOf(['n Number'], [[1], [NaN]]));
  expect(failed.failure.message).toMatch(/row 2.*'n'.*NaN/s);
  expect(files('latin1')['rows.sql']).toContain('é');
});
