import * as a from '$lib/actions/declarations';
import { describe, expect, test } from 'vitest';
import { startAction } from '../support/actions';
import { ENGINES, testDatabase } from '../support/databases';

describe.each(ENGINES)('%s', (engine) => {
  test('the database actions', async () => {
    const files = { 'fill.sql': Buffer.from("\uFEFFINSERT INTO t VALUES (1, 'é'), (${N}, 'b');", 'utf16le') };
    const { folder, rows, run } = await testDatabase(
      engine,
      'CREATE TABLE t (id INTEGER, label VARCHAR(9))',
      { files },
    );
    const start = (declaration, settings, options) =>
      startAction(
        declaration,
        { connection: 'db', ...settings },
        { folder, variables: { N: '2' }, ...options },
      );
    const outcome = async (...args) => (await start(...args).finished).outcome;

    expect(await outcome(a.sql, { isInFile: true, path: 'fill.sql', hasVariables: true })).toEqual([true, 0]);
    expect(await rows('SELECT * FROM t ORDER BY id')).toEqual([
      [1n, 'é'],
      [2n, 'b'],
    ]);
    const { message } = await start(a.sql, { sql: 'BEGIN; DELETE FROM t; DELETE FROM nowhere' }).finished;
    expect(message).toMatch(/Statement 3 \(DELETE FROM nowhere…\) failed/);
    expect(
      await outcome(a.evalTableContent, { table: 't', test: 'rows_count_equal', bound: '${N}' }),
    ).toEqual([true, 0]);
    const query = {
      isCustom: true,
      sql: 'SELECT id FROM t WHERE id = ${N}',
      hasVariables: true,
      addsRows: true,
      bound: '1',
    };
    const counted = await start(a.evalTableContent, query, { rows: [['old']] }).finished;
    expect([counted.outcome, counted.result.rows.flatMap((batch) => batch.rows())]).toEqual([
      [false, 0],
      [[2n]],
    ]);

    expect(await outcome(a.tableExists, { table: 't' })).toEqual([true, 0]);
    expect(await outcome(a.tableExists, { table: 'u' })).toEqual([false, 0]);
    expect(await outcome(a.columnsExist, { table: 't', columns: [{ name: 'ID' }] })).toEqual([true, 0]);
    expect(await outcome(a.columnsExist, { table: 't', columns: [{ name: 'x' }, { name: 'y' }] })).toEqual([
      false,
      2,
    ]);
    const connections = [{ name: 'db', wait: '0' }, { name: 'other' }];
    expect(await outcome(a.checkConnections, { connections })).toEqual([false, 1]);

    expect(await outcome(a.truncateTables, { usesRows: true }, { rows: [['nowhere'], ['t']] })).toEqual([
      false,
      1,
    ]);
    const wait = { table: 't', cycle: '1' };
    expect(await outcome(a.waitForSql, { ...wait, timeout: '1' })).toEqual([false, 1]);
    const waiting = outcome(a.waitForSql, wait);
    await run("INSERT INTO t VALUES (3, 'c')");
    expect(await waiting).toEqual([true, 0]);
  });
});
