import { makeField } from '$lib/data/field';
import { deleteRows, insertUpdate, synchronizeAfterMerge, update } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { ENGINES } from '../../support/databases';
import { batchOf, fields } from '../../support/flows';
import { countsOf, linesOf, rejectedOf, writerDatabase } from '../../support/writers';

const rowsOf = (...rows) =>
  batchOf(
    ['k Integer', 'v String', 'op String'],
    rows.map(([k, v, op = null]) => [k === null ? null : BigInt(k), v, op]),
  );
const key = (test = '=', more = {}) => [{ column: 'k', test, field: 'k', ...more }];
const VALUE = { column: 'v', field: 'v' };
const BOTH = [{ column: 'k', field: 'k', isUpdated: false }, VALUE];
const MIXED = rowsOf([1, 'a'], [2, 'b'], [3, 'c'], [3, 'd'], [3, 'd'], [null, 'q'], [null, 'r']);
const REFUSED = rowsOf([1, 'z'], [4, 'bad'], [1, 'bad'], [5, 'e'], [2, 'e']);

describe.each(ENGINES)('%s', { timeout: 60_000 }, (engine) => {
  test('Insert / update, Update, Delete and Synchronize after merge', async () => {
    const { write, text, run, sqlFor } = await writerDatabase(
      engine,
      "CREATE TABLE t (k INTEGER, v VARCHAR(9) CHECK (v <> 'bad'))",
    );
    const apply = async (declaration, settings, input, options) => {
      await run("DELETE FROM t; INSERT INTO t VALUES (1, 'a'), (2, NULL), (NULL, 'n')");
      const done = await write(declaration, { table: 't', keys: key(), ...settings }, input, options);
      return {
        ...done,
        seen: [await text('SELECT * FROM t ORDER BY COALESCE(k, 99), v'), ...countsOf(done)],
      };
    };
    const upsert = (settings, ...rest) => apply(insertUpdate, { values: BOTH, ...settings }, ...rest);
    expect((await upsert({}, MIXED)).seen).toEqual(['1 a | 2 b | 3 d | ~ n | ~ q | ~ r', 7, 3, 2]);
    expect((await upsert({ keys: key('= ~NULL') }, MIXED)).seen).toEqual(['1 a | 2 b | 3 d | ~ r', 7, 1, 4]);
    expect((await upsert({ onlyInserts: true }, MIXED)).seen).toEqual([
      '1 a | 2 ~ | 3 c | ~ n | ~ q | ~ r',
      7,
      3,
      0,
    ]);
    const tolerant = await upsert({}, REFUSED, { errorHop: {} });
    expect(tolerant.seen).toEqual(['1 z | 2 e | 5 e | ~ n', 5, 1, 2]);
    expect(rejectedOf(tolerant, 2)).toBe('4 bad ISU001 | 1 bad ISU001');
    expect(tolerant.log().filter((line) => line.includes('ERROR'))).toEqual([]);
    const failed = await upsert({}, rowsOf([7, 'x'], [4, 'bad'], [1, 'bad']));
    expect([failed.seen[0], failed.failure.message]).toEqual([
      '1 a | 2 ~ | ~ n',
      expect.stringContaining('row 2'),
    ]);
    const eachAlone = await upsert({ commit: '0' }, rowsOf([7, 'x'], [4, 'bad']));
    expect(eachAlone.seen[0]).toBe('1 a | 2 ~ | 7 x | ~ n');
    expect((await upsert({ keys: [] }, MIXED)).failure.message).toContain("'Keys' must be given");

    const change = (settings, ...rest) => apply(update, { values: [VALUE], ...settings }, ...rest);
    expect((await change({}, MIXED)).failure.message).toMatch(/row 3.*matches the key \[3\]/s);
    const flagged = await change({ allowsMissing: true, foundField: 'found' }, MIXED.slice(0, 3));
    expect(linesOf(flagged.output)).toBe('1 a ~ true | 2 b ~ true | 3 c ~ false');
    expect(flagged.seen).toEqual(['1 a | 2 b | ~ n', 3, 0, 1]);
    expect((await change({ skipsLookup: true, keys: key('<=') }, MIXED.slice(0, 2))).seen).toEqual([
      '1 b | 2 b | ~ n',
      0,
      0,
      2,
    ]);
    expect(rejectedOf(await change({}, REFUSED, { errorHop: {} }), 1)).toBe('4 UPD001 | 1 UPD001 | 5 UPD001');

    const left = async (keys, input) => (await apply(deleteRows, { keys }, input)).seen[0];
    expect(await left(key(), MIXED)).toBe('~ n');
    expect(await left(key('= ~NULL'), rowsOf([null, 'x']))).toBe('1 a | 2 ~');
    expect(await left([{ ...VALUE, test: 'LIKE' }], rowsOf([0, 'n%']))).toBe('1 a | 2 ~');
    expect(
      await left([...key('BETWEEN', { upperField: 'k' }), { column: 'v', test: 'IS NULL' }], MIXED),
    ).toBe('1 a | ~ n');

    const changes = rowsOf(
      [3, 'c', 'new'],
      [1, 'a', 'changed'],
      [3, 'd', 'changed'],
      [2, 'x', 'deleted'],
      [2, 'y', 'new'],
      [1, 's', 'identical'],
      [9, 'm', 'changed'],
    );
    const sync = (settings, ...rest) =>
      apply(synchronizeAfterMerge, { values: BOTH, operationField: 'op', ...settings }, ...rest);
    expect((await sync({}, changes)).seen).toEqual(['1 a | 2 y | 3 d | ~ n', 0, 2, 4]);
    const looked = await sync({ looksUp: true }, changes, { errorHop: {} });
    expect([...looked.seen, rejectedOf(looked, 1)]).toEqual(['1 a | 2 y | 3 d | ~ n', 5, 2, 2, '9 SUYNC001']);
    const named = await sync(
      { table: '', isTableInField: true, tableField: 'v' },
      rowsOf([5, 't', 'new'], [6, null, 'new'], [7, 't']),
      { errorHop: {} },
    );
    expect([named.seen[0], rejectedOf(named, 1)]).toEqual([
      '1 a | 2 ~ | 5 t | ~ n',
      '6 SUYNC001 | 7 SUYNC001',
    ]);

    const fresh = { table: 'fresh', keys: [{ ...VALUE, test: '=' }], values: BOTH };
    const sql = await sqlFor(insertUpdate, fresh, MIXED.fields);
    expect(/CREATE INDEX/.test(sql)).toBe(engine !== 'duckdb');
    await run(sql);
    expect(await sqlFor(insertUpdate, fresh, fields('k Integer', makeField('v', 'String')))).toBe('');
    await write(insertUpdate, fresh, MIXED);
    expect(await text('SELECT count(*) FROM fresh')).toBe('6');
  });

  test('many rows at a time give what one at a time does, where the database holds unlike keys equal', async () => {
    const loose = { sqlite: 'TEXT COLLATE NOCASE', duckdb: 'VARCHAR COLLATE NOCASE' }[engine] ?? 'CHAR(3)';
    const { write, text, run } = await writerDatabase(engine, `CREATE TABLE t (k INTEGER, v ${loose})`);
    let seed = 7;
    const pick = (choices) => choices[(seed = (seed * 48_271) % 2_147_483_647) % choices.length];
    const input = rowsOf(
      ...Array.from({ length: 80 }, () => [
        pick([1, 2, 3]),
        pick(['a', 'A', 'a ', 'b', 'B', 'c', 'd', 'e', null]),
        pick(['new', 'changed', 'deleted']),
      ]),
    );
    const settings = {
      table: 't',
      keys: [{ ...VALUE, test: '=' }],
      values: [
        { column: 'k', field: 'k' },
        { ...VALUE, isUpdated: false },
      ],
    };
    for (const [declaration, more] of [[insertUpdate], [synchronizeAfterMerge, { operationField: 'op' }]]) {
      const outcomes = [];
      for (const commit of ['1', '100']) {
        await run('DELETE FROM t');
        const done = await write(declaration, { ...settings, ...more, commit }, input);
        outcomes.push([
          done.output.length,
          countsOf(done),
          (await text('SELECT k, v FROM t')).split(' | ').sort(),
        ]);
      }
      expect(outcomes[0][0]).toBe(80);
      expect(outcomes[1]).toEqual(outcomes[0]);
    }
  });
});
