import { tableInput } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { ENGINES, testDatabase } from '../../support/databases';
import { batchOf, runTransform } from '../../support/flows';

const TABLE =
  "CREATE TABLE t (id INTEGER, label VARCHAR(9)); INSERT INTO t VALUES (1, 'a'), (2, 'b'), (3, NULL)";
const ids = (...values) =>
  batchOf(
    ['n Integer'],
    values.map((value) => [value]),
  );

describe.each(ENGINES)('%s', (engine) => {
  test('Table input reads with variables, parameters and a limit', async () => {
    const { folder } = await testDatabase(engine, TABLE, {
      files: { 'q.sql': 'SELECT id FROM ${T} WHERE id = 2;\n' },
    });
    const read = (settings, given) =>
      runTransform(
        tableInput,
        { connection: 'db', source: given ? 'given' : '', ...settings },
        {
          folder,
          batchRows: 2,
          variables: { T: 't' },
          info: given && { given },
        },
      );
    const all = await read({ sql: 'SELECT * FROM t ORDER BY id' });
    expect(all.output).toEqual([
      [1n, 'a'],
      [2n, 'b'],
      [3n, null],
    ]);
    expect(all.metrics('subject').input).toBe(3);
    expect((await read({ sqlFile: 'q.sql', hasVariables: true })).output).toEqual([[2n]]);
    const between = { sql: "SELECT id FROM t WHERE id BETWEEN ? AND ? AND '?' <> 'x' ORDER BY id" };
    expect((await read(between, ids(2n, 3n))).output).toEqual([[2n], [3n]]);
    expect((await read(between, ids(2n))).failure.message).toContain('2 question marks, but 1 values');
    const each = { sql: 'SELECT id FROM t WHERE id > ? ORDER BY id', isForEachRow: true, limit: '1' };
    expect((await read(each, ids(1n, 9n, 0n))).output).toEqual([[2n], [1n]]);
    expect((await read({ sql: 'SELECT * FROM nowhere' })).failure.message).toMatch(
      /^Transform 'subject'.*nowhere/s,
    );
  });
});
