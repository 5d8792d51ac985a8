import * as t from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { ENGINES, testDatabase } from '../../support/databases';
import { batchOf, runTransform } from '../../support/flows';

const TABLES = `CREATE TABLE t (id INTEGER, label VARCHAR(9), v DECIMAL(6, 2));
  INSERT INTO t VALUES (1, 'a', 1.5), (2, ' b ', NULL), (2, 'c', 3), (NULL, 'n', 4);
  CREATE TABLE r (k INTEGER, s VARCHAR(5), x INTEGER); CREATE TABLE c (k INTEGER, s VARCHAR(5), x INTEGER);
  INSERT INTO r VALUES (5, NULL, 5), (1, 'a', 1), (2, 'b', 2), (3, 'c', 3);
  INSERT INTO c VALUES (1, 'a', 1), (2, 'B', 7), (4, 'd', 4), (5, 'e', 5);
  CREATE VIEW w AS SELECT * FROM r`;
const keys = (...values) =>
  batchOf(
    ['k Integer'],
    values.map((value) => [value]),
  );
const texts = (names, ...rows) =>
  batchOf(
    names.split(' ').map((name) => `${name} String`),
    rows,
  );
const errorHop = { countField: '', descriptionsField: '', fieldsField: '', codesField: 'code' };

describe.each(ENGINES)('%s', (engine) => {
  const open = async () => {
    const { folder, ...rest } = await testDatabase(engine, TABLES);
    const run = (declaration, settings, input, options) =>
      runTransform(
        declaration,
        { connection: 'db', ...settings },
        { folder, input, engine: 'LocalSingle', ...options },
      );
    return { ...rest, script: rest.run, run };
  };

  test('Database lookup', async () => {
    const { run, script } = await open();
    const input = keys(1n, 2n, 9n, null, 1n);
    const values = [{ column: 'label', fallback: 'none', type: 'String', trim: 'both' }, { column: 'v' }];
    const usual = { table: 't', keys: [{ column: 'id', field: 'k' }], values, order: 'label' };
    const look = (settings, options, rows = input) =>
      run(t.databaseLookup, { ...usual, ...settings }, rows, options);
    const found = [
      [1n, 'a', 1.5],
      [2n, 'b', null],
      [9n, 'none', null],
      [null, 'none', null],
      [1n, 'a', 1.5],
    ];
    expect((await look({})).output).toEqual(found);
    const cached = await look({ caches: true }, { batchRows: 2 });
    expect([cached.output, cached.metrics('subject').input]).toEqual([found, 2]);
    expect((await look({ caches: true, cacheSize: 1 }, { batchRows: 1 })).output).toEqual(found);
    expect((await look({ caches: true, loadsAll: true })).output.map((row) => row[1])).toEqual([
      'a',
      'c',
      'none',
      'n',
      'a',
    ]);
    expect((await look({ dropsUnmatched: true })).output).toHaveLength(3);
    const several = await look({ failsOnSeveral: true });
    expect([several.failure.row, several.output]).toEqual([2, found.slice(0, 1)]);
    expect((await look({}, { errorHop })).rows('rejected')).toEqual([
      [9n, 'DBL001'],
      [null, 'DBL001'],
    ]);
    const between = {
      keys: [
        { column: 'id', test: 'BETWEEN', field: 'a', upperField: 'b' },
        { column: 'v', test: 'IS NOT NULL' },
      ],
    };
    expect((await look(between, {}, texts('a b', ['02', '5']))).output).toEqual([['02', '5', 'c', 3]]);
    expect((await look(between, {}, texts('a b', ['x', '5']))).failure).toMatchObject({ row: 1, field: 'a' });
    await script('DROP TABLE t');
    expect((await look({})).failure.message).toMatch(/^Transform 'subject'/);
  });

  test('Database join and Dynamic SQL row', async () => {
    const { run } = await open();
    const join = { sql: 'SELECT label FROM t WHERE id = ? ORDER BY 1', parameters: [{ name: 'k' }] };
    const input = keys(2n, 9n, 1n, 2n, null);
    const joined = [
      [2n, ' b '],
      [2n, 'c'],
      [1n, 'a'],
      [2n, ' b '],
      [2n, 'c'],
    ];
    for (const batchRows of [1, 100])
      for (const caches of [false, true])
        expect((await run(t.databaseJoin, { ...join, caches }, input, { batchRows })).output).toEqual(joined);
    const outer = await run(t.databaseJoin, { ...join, isOuter: true, limit: 1 }, input);
    expect(outer.output.map((row) => row[1])).toEqual([' b ', null, 'a', ' b ', null]);

    const query = (id) => [`SELECT label FROM t WHERE id = ${id} ORDER BY 1`];
    const dynamic = { source: 'q', sql: 'SELECT label FROM t', isOuter: true, skipsRepeats: true };
    const done = await run(
      t.dynamicSqlRow,
      dynamic,
      texts('q', query(2), query(2), ['bad'], query(9), ['SELECT 1, 2']),
      { errorHop },
    );
    expect(done.output.map((row) => row[1])).toEqual([' b ', 'c', ' b ', 'c', null]);
    expect([done.rows('rejected').length, done.metrics('subject').input]).toEqual([2, 2]);
  });

  test('Execute SQL script and Execute row SQL script', async () => {
    const { run, rows } = await open();
    const counts = { update: 'u', insert: 'i', delete: 'd', read: 'r' };
    const sql =
      "DELETE FROM r; INSERT INTO r (k) VALUES (1), (2); UPDATE r SET s = ';'; SELECT * FROM r WHERE k = 1";
    expect((await run(t.execSql, { sql, ...counts })).output).toEqual([[2n, 2n, 4n, 1n]]);
    const each = { isForEachRow: true, parameters: [{ name: 's' }], insert: 'i' };
    const input = texts('s', ["\\'--"]);
    await run(t.execSql, { ...each, sql: 'INSERT INTO r (k, s) VALUES (3, ?)' }, input);
    await run(
      t.execSql,
      { ...each, sql: 'INSERT INTO r (k, s) VALUES (4, ?)', binds: false, quotes: true },
      input,
    );
    expect(await rows('SELECT s FROM r WHERE k > 2')).toEqual([["\\'--"], ["\\'--"]]);

    const statements = texts(
      'q',
      ['DELETE FROM r WHERE k = 1'],
      ['DELETE FROM r WHERE k = 2'],
      ['DELETE FROM r WHERE k = 3'],
      ['bad'],
    );
    const failed = await run(t.execSqlRow, { source: 'q', commitSize: 2, delete: 'd' }, statements);
    expect([failed.failure.row, await rows('SELECT k FROM r ORDER BY k')]).toEqual([4, [[3n], [4n]]]);
    const tolerant = await run(t.execSqlRow, { source: 'q', commitSize: 9, delete: 'd' }, statements, {
      errorHop,
    });
    expect([tolerant.output.map((row) => row[1]), tolerant.rows('rejected')]).toEqual([
      [0n, 0n, 1n],
      [['bad', 'ExecSqlRow001']],
    ]);
  });

  test('tables are found, listed and compared', async () => {
    const { run } = await open();
    const named = texts('t c', ['t', 'ID'], ['w', 'id'], ['no', 'id'], [null, null]);
    const last = ({ output }) => output.map((row) => row.at(-1));
    expect(last(await run(t.tableExists, { tableField: 't' }, named))).toEqual([true, true, false, false]);
    const columns = { isTableInField: true, tableField: 't', columnField: 'c' };
    expect(last(await run(t.columnExists, columns, named))).toEqual([true, false, false, false]);
    const { output } = await run(t.getTableNames, { sqlField: 'sql' });
    expect(output.map(([name, kind]) => `${name.replaceAll('"', '')} ${kind}`)).toEqual([
      'c TABLE',
      'r TABLE',
      't TABLE',
      'w VIEW',
    ]);
    expect(output[1][3]).toMatch(/^CREATE TABLE r\n/);

    const compare = {
      referenceConnection: 'db',
      compareConnection: 'db',
      referenceTable: 'a',
      compareTable: 'b',
      keys: 'keys',
      keyText: 'key',
      referenceValue: 'was',
      compareValue: 'is',
    };
    const pairs = texts('a b keys key was is', ['r', 'c', 'k'], ['r', 'w', 'k, s'], ['r', 'c', 'zz']);
    const compared = await run(t.tableCompare, compare, pairs, { errorHop });
    expect(compared.output.map((row) => row.slice(6))).toEqual([
      [4n, 4n, 4n, 1n, 2n, 1n],
      [0n, 4n, 4n, 0n, 0n, 0n],
      [2n, null, null, null, null, null],
    ]);
    expect(compared.rows('rejected').map((row) => row.slice(3).join('|'))).toEqual([
      "k = '2'|'b'|'B'|TAC006",
      "k = '2'|2|7|TAC006",
      "k = '3'|||TAC005",
      "k = '4'|||TAC004",
      "k = '5'|'null'|'e'|TAC006",
      '|||TAC002',
      '|||TAC003',
    ]);
  });

  test('Add sequence draws from the database', async () => {
    const { run, script } = await open();
    const number = () => run(t.sequence, { useDatabase: true, sequenceName: 'sq' }, keys(1n, 1n));
    if (engine === 'sqlite')
      return expect((await number()).failure.message).toContain('SQLite has no sequences');
    await script('CREATE SEQUENCE sq START WITH 7');
    expect((await number()).output).toEqual([
      [1n, 7n],
      [1n, 8n],
    ]);
  });
});
