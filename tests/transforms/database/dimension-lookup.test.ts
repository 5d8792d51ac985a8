import { makeField } from '$lib/data/field';
import { dimensionLookup } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { ENGINES } from '../../support/databases';
import { batchOf } from '../../support/flows';
import { countsOf, linesOf, rejectedOf, writerDatabase } from '../../support/writers';

const year = (number) => new Date(number, 0, 1).getTime();
const short = (name) => makeField(name, 'String', { length: 9 });
/** Each row is a code, a year, a city, a phone and a name. */
const rowsOf = (...lines) =>
  batchOf(
    [short('code'), 'at Date', short('city'), short('phone'), short('name')],
    lines.map((line) =>
      line.split(' ').map((word, at) => (word === '~' ? null : at === 1 ? year(Number(word)) : word)),
    ),
  );
const column = (name, change) => ({ column: name, field: change.match(/Date|Last/) ? '' : name, change });
const SETTINGS = {
  table: 'dim',
  keys: [{ column: 'code', field: 'code' }],
  values: [column('city', 'Insert'), column('phone', 'Update'), column('name', 'Punch through')],
  keyColumn: 'id',
  dateField: 'at',
};
const HISTORY = rowsOf(
  'a 2001 Oslo 1 Ann',
  'b 2001 Rome 2 Bob',
  'a 2002 Oslo 1 Ann',
  'a 2003 Bern 1 Ann',
  'a 2004 Bern 7 Ann',
  'b 2005 Riga 2 Rob',
  'a 2006 Bern 7 Anna',
  'a 2002 Oslo 9 Anna',
);
const keysOf = (run) => run.failure?.message ?? run.output.map((row) => row[5]).join(' ');

async function dimensionOn(engine) {
  const db = await writerDatabase(engine);
  const yearOf = (value) =>
    value && new Date(typeof value === 'bigint' ? Number(value / 10n ** 6n) : value).getFullYear();
  return {
    ...db,
    apply: (settings, input, more) => db.write(dimensionLookup, { ...SETTINGS, ...settings }, input, more),
    async create(settings) {
      await db.run('DROP TABLE IF EXISTS dim');
      await db.run(await db.sqlFor(dimensionLookup, { ...SETTINGS, ...settings }, HISTORY.fields));
    },
    versions: async (more = 'city, phone, name') =>
      linesOf(
        (await db.rows(`SELECT date_from, date_to, id, version, code, ${more} FROM dim ORDER BY id`)).map(
          ([from, to, ...rest]) => [...rest, yearOf(from), yearOf(to)],
        ),
      ),
  };
}

describe.each(ENGINES)('%s', { timeout: 120_000 }, (engine) => {
  test('keeps each type of change, whatever the cache and the commit size', async () => {
    const { apply, create, versions, sqlFor } = await dimensionOn(engine);
    for (const settings of [{}, { cacheSize: -1, commit: 1 }, { cacheSize: 1, commit: 3 }]) {
      await create();
      const run = await apply(settings, HISTORY);
      expect(keysOf(run)).toBe('1 2 1 3 3 4 3 1');
      expect(countsOf(run).slice(1)).toEqual([4, 5]);
      expect(await versions()).toBe(
        '0 1 ~ ~ ~ ~ ~ ~ | 1 1 a Oslo 9 Anna 1900 2003 | 2 1 b Rome 2 Rob 1900 2005 | ' +
          '3 2 a Bern 7 Anna 2003 2199 | 4 2 b Riga 2 Rob 2005 2199',
      );
    }
    expect(await sqlFor(dimensionLookup, SETTINGS, HISTORY.fields)).toBe('');
    const again = rowsOf(
      'a 2007 Bern 7 Anna',
      'a 2008 Bern 7 Anna',
      'a 2001 Oslo 9 Anna',
      'c 2001 Kyiv 3 Cy',
    );
    const run = await apply({}, again);
    expect([keysOf(run), ...countsOf(run)]).toEqual(['3 3 1 5', 3, 1, 0]);
  });

  test('looks up by date, from the table or loaded whole', async () => {
    const { apply, create, run, versions } = await dimensionOn(engine);
    await create();
    await apply({}, HISTORY);
    const before = await versions();
    const asked = rowsOf('a 2002', 'a 2003', 'a 1950', 'b 2100', 'z 2002', 'a 1800', 'a ~');
    const values = [{ column: 'city', field: 'town' }, { column: 'version' }];
    const reading = { updates: false, versionColumn: '', keyName: 'customer', values };
    for (const settings of [{}, { cacheSize: -1 }, { preloads: true }]) {
      const found = await apply({ ...reading, ...settings }, asked, { errorHop: {} });
      expect(found.fields.slice(5).map(({ name, type }) => `${name} ${type}`)).toEqual([
        'customer Integer',
        'town String',
        'version Integer',
      ]);
      expect(linesOf(found.output.map((row) => row.slice(5)))).toBe(
        '1 Oslo 1 | 3 Bern 2 | 1 Oslo 1 | 4 Riga 2 | 0 ~ ~ | 0 ~ ~',
      );
      expect(rejectedOf(found, 2)).toBe('a ~ ISU001');
    }
    expect(await versions()).toBe(before);
    expect((await apply(reading, asked)).failure.message).toMatch(/row 7.*'at'.*empty/s);

    const loading = { ...reading, preloads: true };
    const byTwo = [...SETTINGS.keys, { column: 'name', field: 'name' }];
    expect((await apply({ ...loading, keys: byTwo }, rowsOf('b 2001 ~ ~ Rob'))).output[0].slice(5)).toEqual([
      2n,
      'Rome',
      1n,
    ]);
    await run('UPDATE dim SET date_from = date_to WHERE id = 1');
    expect(keysOf(await apply(loading, asked))).toMatch(/\["a"\] has a version that is never valid/);
    expect(keysOf(await apply({ ...loading, skipsEmptyRanges: true }, asked.slice(0, 2)))).toBe('0 3');
    await run("UPDATE dim SET code = 'b' WHERE id = 3");
    expect(keysOf(await apply({ ...loading, skipsEmptyRanges: true }, asked))).toMatch(
      /versions that overlap/,
    );
  });

  test('takes new keys from each source', async () => {
    const { apply, create, text, run } = await dimensionOn(engine);
    const input = rowsOf('a 2001 Oslo 1 p', 'a 2002 Bern 2 q', 'a 2003 Bern 3 q');
    const keysBy = async (settings) => {
      await create(settings);
      return [
        keysOf(await apply(settings, input)),
        await text("SELECT id FROM dim ORDER BY version, COALESCE(code, '')"),
      ];
    };
    const startsAtOne = engine === 'sqlite' || engine === 'mariadb';
    expect(await keysBy({ keySource: 'autoinc' })).toEqual(
      startsAtOne ? ['2 3 3', '1 | 2 | 3'] : ['1 2 2', '0 | 1 | 2'],
    );
    expect(await keysBy({ keySource: 'field', keyField: 'name' })).toEqual(['p q q', '? | p | q']);
    const [given, stored] = await keysBy({ keySource: 'uuid' });
    expect(given).toMatch(/^([\da-f-]{36}) (?!\1)([\da-f-]{36}) \2$/);
    expect(stored.split(' | ')).toEqual(['00000000-0000-0000-0000-000000000000', ...given.split(' ', 2)]);
    const bySequence = { keySource: 'sequence', sequence: 'numbers', skipsUnknown: true };
    await create();
    if (engine === 'sqlite')
      expect(keysOf(await apply(bySequence, input))).toContain('SQLite has no sequences');
    else
      expect([await keysBy(bySequence), await keysBy(bySequence)]).toEqual([
        ['1 2 2', '1 | 2'],
        ['3 4 4', '3 | 4'],
      ]);

    await create();
    await run('INSERT INTO dim (id) VALUES (9007199254740993)');
    expect(keysOf(await apply({}, input))).toBe('9007199254740994 9007199254740995 9007199254740995');
    await create();
    const many = rowsOf(...Array.from({ length: 40 }, (_, number) => `c${number} 2001 Oslo 1 p`));
    expect((await apply({ commit: 5 }, many, { properties: { copies: '2' } })).failure).toBeUndefined();
    expect(await text('SELECT count(DISTINCT id), min(id), max(id) FROM dim')).toBe('41 0 40');
  });

  test('stamps its rows, and starts versions where it is told to', async () => {
    const { apply, create, versions, text } = await dimensionOn(engine);
    const now = new Date().getFullYear();
    const stamps = [
      column('born', 'DateInserted'),
      column('edited', 'DateUpdated'),
      column('touched', 'DateInsertedOrUpdated'),
      column('is_last', 'LastVersion'),
    ];
    const stamped = { values: [...SETTINGS.values, ...stamps], skipsUnknown: true };
    await create(stamped);
    await apply(
      stamped,
      rowsOf('a 2001 Oslo 1 p', 'a 2002 Bern 1 p', 'b 2001 Rome 1 p', 'b 2004 Rome 2 p', 'c 2001 Riga 1 p'),
    );
    const which = (test) => text(`SELECT id FROM dim WHERE ${test} ORDER BY id`);
    expect(await which('is_last')).toBe('2 | 3 | 4');
    expect(await which('born > date_from AND touched IS NOT NULL')).toBe('1 | 2 | 3 | 4');
    expect([await which('edited >= born'), await which('edited < born AND edited = touched')]).toEqual([
      '1',
      '3',
    ]);

    const startingAt = async (
      start,
      more,
      input = rowsOf('a 2001 Oslo 1 2000/01/01', 'a 2190 Bern 1 2150/01/01'),
    ) => {
      const settings = {
        values: [SETTINGS.values[0]],
        skipsUnknown: true,
        hasOwnStart: true,
        start,
        ...more,
      };
      await create(settings);
      expect((await apply(settings, input)).failure).toBeUndefined();
      return versions('city');
    };
    const ranges = (a, b, c, d = 2199) => `1 1 a Oslo ${a} ${b} | 2 2 a Bern ${c} ${d}`;
    expect(await startingAt('null', { hasOwnStart: false, firstYear: 1980, lastYear: 2300 })).toBe(
      ranges(1980, 2190, 2190, 2300),
    );
    expect(await startingAt('sysdate')).toBe(ranges(2001, 2190, 2190));
    expect(await startingAt('pipeline_start')).toBe(ranges(now, now, now));
    expect(await startingAt('null')).toBe(ranges('~', '~', '~'));
    const withStarts = batchOf(
      ['code String', 'city String', 'since Date'],
      [
        ['a', 'Oslo', year(2000)],
        ['a', 'Bern', year(2010)],
      ],
    );
    expect(await startingAt('column_value', { startField: 'since', dateField: '' }, withStarts)).toBe(
      ranges(2000, 2010, 2010),
    );
  });

  test('a row that is refused leaves its member as it was', async () => {
    const { apply, run, versions } = await dimensionOn(engine);
    const time = engine === 'mariadb' ? 'DATETIME(3)' : 'TIMESTAMP';
    await run(`CREATE TABLE dim (id BIGINT, version INTEGER, date_from ${time}, date_to ${time}, code VARCHAR(9),
      city VARCHAR(9) CHECK (city <> 'bad'), phone VARCHAR(9), name VARCHAR(9))`);
    const input = rowsOf('a 2001 Oslo 1 p', 'a 2002 bad 1 q', 'b ~ Rome 1 p', 'a 2003 Oslo 2 p');
    expect(keysOf(await apply({ skipsUnknown: true }, input))).toMatch(/row 2/);
    expect(await versions()).toBe('');
    const tolerant = await apply({ skipsUnknown: true }, input, { errorHop: {} });
    expect([keysOf(tolerant), rejectedOf(tolerant, 1)]).toEqual(['1 1', 'a ISU001 | b ISU001']);
    expect(await versions()).toBe('1 1 a Oslo 2 p 1900 2199');
    expect(tolerant.log().filter((line) => line.includes('ERROR'))).toEqual([]);
  });
});
