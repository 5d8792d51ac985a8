import { makeField } from '$lib/data/field';
import { combinationLookup } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { ENGINES } from '../../support/databases';
import { batchOf } from '../../support/flows';
import { countsOf, linesOf, rejectedOf, writerDatabase } from '../../support/writers';

const rowsOf = (...rows) =>
  batchOf(
    [makeField('colour', 'String', { length: 9 }), 'note String', 'size Integer'],
    rows.map(([colour, size]) => [colour, 'n', size]),
  );
const SETTINGS = {
  table: 'junk',
  keyColumn: 'id',
  keys: [
    { column: 'colour', field: 'colour' },
    { column: 'width', field: 'size' },
  ],
};
const INPUT = rowsOf(
  ['red', 1n],
  ['red', null],
  ['red', 1n],
  [null, null],
  ['red', null],
  [null, null],
  ['blue', 1n],
);
const keysOf = (run) => run.failure?.message ?? run.output.map((row) => row.at(-1)).join(' ');

describe.each(ENGINES)('%s', { timeout: 120_000 }, (engine) => {
  async function junk() {
    const db = await writerDatabase(engine);
    const apply = (settings, input = INPUT, more = {}) =>
      db.write(combinationLookup, { ...SETTINGS, ...settings }, input, more);
    const sql = (settings) => db.sqlFor(combinationLookup, { ...SETTINGS, ...settings }, INPUT.fields);
    const create = async (settings) => {
      await db.run('DROP TABLE IF EXISTS junk');
      await db.run(await sql(settings));
      expect(await sql(settings)).toBe('');
    };
    return { ...db, apply, create };
  }

  test('gives each combination one key, nulls included', async () => {
    const { apply, create, text } = await junk();
    const sources = [{}, { keySource: 'autoinc' }, { cacheSize: -1, commit: 2 }];
    if (engine !== 'sqlite') sources.push({ keySource: 'sequence', sequence: 'numbers' });
    for (const settings of sources) {
      await create(settings);
      const run = await apply(settings);
      expect([keysOf(run), ...countsOf(run)]).toEqual(['1 2 1 3 2 3 4', settings.cacheSize ? 7 : 4, 4, 0]);
      expect(await text('SELECT * FROM junk ORDER BY id')).toBe('1 red 1 | 2 red ~ | 3 ~ ~ | 4 blue 1');
    }
    const more = rowsOf(['blue', 1n], ['green', 2n], [null, null]);
    const loaded = await apply({ preloads: true, dropsKeys: true }, more);
    expect([linesOf(loaded.output), ...countsOf(loaded)]).toEqual(['n 4 | n 5 | n 3', 5, 1, 0]);
    expect(loaded.fields.map(({ name }) => name)).toEqual(['note', 'id']);
    // The database says which texts are equal.
    expect(keysOf(await apply({}, rowsOf(['tan', 1n], ['TAN', 1n])))).toBe(
      engine === 'mariadb' ? '6 6' : '6 7',
    );
  });

  test("stores Java's hash, and keeps apart what has the same one", async () => {
    const { apply, create, text } = await junk();
    const settings = { usesHash: true, insertedColumn: 'added', cacheSize: -1 };
    await create(settings);
    expect(keysOf(await apply(settings, rowsOf(['Aa', 1n], ['BB', 1n], ['Aa', 1n], [null, null])))).toBe(
      '1 2 1 3',
    );
    expect(await text('SELECT hashcode FROM junk WHERE added IS NOT NULL ORDER BY id')).toBe(
      '66434 | 66434 | 961',
    );
    const odd = batchOf(['colour JSON', 'size Integer'], [['{}', 1n]]);
    expect(keysOf(await apply(settings, odd))).toContain("cannot take 'colour'");
  });

  test('a refused combination goes to the error hop each time', async () => {
    const { apply, run, text } = await junk();
    await run("CREATE TABLE junk (id BIGINT, colour VARCHAR(9) CHECK (colour <> 'bad'), width INTEGER)");
    const input = rowsOf(['red', 1n], ['bad', 1n], ['bad', 1n], ['red', 1n]);
    expect(keysOf(await apply({}, input))).toMatch(/row 2/);
    expect(keysOf(await apply({ keySource: 'autoinc' }, input.slice(0, 1)))).toContain('does not number');
    const tolerant = await apply({}, input, { errorHop: {} });
    expect([keysOf(tolerant), rejectedOf(tolerant, 1)]).toEqual(['1 1', 'bad CBL001 | bad CBL001']);
    expect(await text('SELECT * FROM junk')).toBe('1 red 1');
  });
});
