import { Decimal } from '$lib/data/decimal';
import { makeField } from '$lib/data/field';
import { groupBy, memoryGroupBy, sortRows } from '$lib/transforms/declarations';
import { pack } from '$lib/data/packing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runFlow } from '../../support/engine';
import { batchOf, pipelineOf, runTransform } from '../../support/flows';
import { batchSizes, VALUES } from '../../support/tables';

const groups = [{ name: 'g' }];

/** `'SUM n'`, or with a value `'PERCENTILE n 30'`. */
function aggregates(...specs) {
  return specs.map((spec) => {
    const [kind, subject = '', argument = ''] = spec.split(' ');
    return { name: spec, kind, subject, argument };
  });
}

const order = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
const total = (values) =>
  values.length === 0
    ? null
    : values.reduce((a, b) => (typeof a === 'bigint' ? BigInt.asIntN(64, a + b) : a + b));

// Each takes the values that are not null, and all the values.
const ORACLE = {
  SUM: total,
  AVERAGE: (values) => (values.length === 0 ? null : total(values) / values[0].constructor(values.length)),
  MIN: (values) => values.toSorted(order)[0] ?? null,
  MAX: (values) => values.toSorted(order).at(-1) ?? null,
  FIRST: (values) => values[0] ?? null,
  LAST: (values) => values.at(-1) ?? null,
  FIRST_INCL_NULL: (_, all) => all[0],
  LAST_INCL_NULL: (_, all) => all.at(-1),
  COUNT_ALL: (values) => BigInt(values.length),
  COUNT_ANY: (_, all) => BigInt(all.length),
  COUNT_DISTINCT: (values, _, none) => BigInt(new Set(values).size) || none,
};
const COLUMNS = ['g', 'i', 'n', 's'];
const SPECS = Object.keys(ORACLE).flatMap((kind) =>
  [...(/SUM|AVERAGE/.test(kind) ? 'in' : 'ins')].map((name) => `${kind} ${name}`),
);

function expectedResults(rows, noDistinct) {
  return aggregates(...SPECS).map(({ kind, subject }) => {
    const all = rows.map((row) => row[COLUMNS.indexOf(subject)]);
    return ORACLE[kind](
      all.filter((value) => value !== null),
      all,
      noDistinct,
    );
  });
}

const randomRows = fc.array(
  fc.tuple(
    fc.constantFrom(null, 'a', 'a', 'a', 'b'),
    fc.option(VALUES.Integer, { freq: 3 }),
    fc.option(
      fc.integer({ min: 1, max: 9 }).map((n) => n / 10),
      { freq: 3 },
    ),
    fc.constantFrom(null, 'x', 'y', 'é'),
  ),
  { maxLength: 25, size: 'max' },
);
const inputOf = (rows) => batchOf(['g String', 'i Integer', 'n Number', 's String'], rows);

function runsOf(rows) {
  const runs = [];
  for (const row of rows) {
    if (runs.at(-1)?.[0][0] === row[0]) runs.at(-1).push(row);
    else runs.push([row]);
  }
  return runs;
}

describe('Memory group by', () => {
  test('equals a plain grouping at any batch size', async () => {
    await fc.assert(
      fc.asyncProperty(randomRows, batchSizes, async (rows, batchRows) => {
        const run = await runTransform(
          memoryGroupBy,
          { groups, aggregates: aggregates(...SPECS) },
          { input: inputOf(rows), batchRows },
        );
        const members = [null, 'a', 'b']
          .map((key) => rows.filter(([g]) => g === key))
          .filter((some) => some.length > 0);
        expect(run.output).toEqual(members.map((some) => [some[0][0], ...expectedResults(some, 0n)]));
      }),
      { numRuns: 40 },
    );
  });

  test.each([
    [
      'String',
      ['pear', 'apple', 'fig', 'kiwi', 'é', null, 'Zoo', 'a'],
      [null, 'a', 'é', 'apple', 'fig', 'pear', 'kiwi', 'Zoo'],
    ],
    ['Integer', [5n, 100n, -1n, 0n, null, 2n ** 40n], [-1n, 0n, null, 5n, 100n, 2n ** 40n]],
    ['Number', [1.5, 2, 3, 100, 0.1], [3, 2, 100, 0.1, 1.5]],
  ])("gives groups of %s in Hop's order", async (type, keys, expected) => {
    const input = batchOf(
      [`g ${type}`],
      keys.map((key) => [key]),
    );
    expect((await runTransform(memoryGroupBy, { groups }, { input })).output.flat()).toEqual(expected);
  });
});

describe('Group by', () => {
  test('equals a plain grouping at any batch size, for each group or on every row', async () => {
    await fc.assert(
      fc.asyncProperty(randomRows, batchSizes, fc.boolean(), async (rows, batchRows, allRows) => {
        const specs = allRows ? ['CUM_SUM i', ...SPECS] : SPECS;
        const settings = {
          groups,
          aggregates: aggregates(...specs),
          allRows,
          numberRows: true,
          numberField: 'line',
        };
        const run = await runTransform(groupBy, settings, {
          input: inputOf(rows),
          batchRows,
          memoryMb: 0,
        });
        const expected = runsOf(rows).flatMap((some) => {
          const results = expectedResults(some, null);
          const soFar = (at) => total(some.slice(0, at + 1).flatMap(([, i]) => i ?? []));
          return allRows
            ? some.map((row, at) => [...row, soFar(at), ...results, BigInt(at + 1)])
            : [[some[0][0], ...results]];
        });
        expect(run.output).toEqual(expected);
      }),
      { numRuns: 60 },
    );
  });

  const numbers = batchOf([makeField('i', 'Integer', { mask: '00' })], [[10n], [null], [3n], [4n], [3n]]);
  test.each([
    ['MEDIAN i', 3.5],
    ['PERCENTILE i 70', 7],
    ['PERCENTILE_NEAREST_RANK i 70', 4],
    ['STD_DEV i', expect.closeTo(Math.sqrt(8.5), 12)],
    ['STD_DEV_SAMPLE i', expect.closeTo(Math.sqrt(34 / 3), 12)],
    ['CONCAT_COMMA i', '10, 03, 04, 03'],
    ['CONCAT_STRING i $[2B]', '10+03+04+03'],
    ['CONCAT_STRING_CRLF i', '10\n03\n04\n03'],
    ['CONCAT_DISTINCT i /', '03/04/10'],
  ])('works out %s', async (spec, expected) => {
    expect(
      (await runTransform(groupBy, { aggregates: aggregates(spec) }, { input: numbers, batchRows: 2 }))
        .output,
    ).toEqual([[expected]]);
  });

  test('gives running and moving averages', async () => {
    const settings = { aggregates: aggregates('CUM_AVG i', 'MOVING_AVG i 2'), allRows: true };
    const { output } = await runTransform(groupBy, settings, { input: numbers, batchRows: 2 });
    expect(output.map((row) => row.slice(1))).toEqual([
      [10, null],
      [10, null],
      [6.5, 6.5],
      [17 / 3, 3.5],
      [5, 3.5],
    ]);
  });

  test('ignores case after a sort that did', async () => {
    const input = pack(batchOf(['g String'], [['b'], ['a'], ['B']]));
    const nodes = {
      source: [sortRows],
      sort: [sortRows, { keys: [{ name: 'g', caseSensitive: false }] }],
      group: [groupBy, { groups, aggregates: aggregates('COUNT_ANY') }],
    };
    const run = await runFlow(pipelineOf(nodes, ['source > sort > group']), {
      substitutes: { source: input },
    });
    expect(run.rows('group')).toEqual([
      ['a', 1n],
      ['B', 2n],
    ]);
  });
});

describe.each([groupBy, memoryGroupBy])('$name', (transform) => {
  const group = (specs, input, options = {}, settings = {}) =>
    runTransform(transform, { aggregates: aggregates(...specs), ...settings }, { input, ...options });

  test('gives a row for no rows only if asked', async () => {
    expect((await group(['COUNT_ANY', 'SUM i'], inputOf([]))).output).toEqual([]);
    expect((await group(['COUNT_ANY', 'SUM i'], inputOf([]), {}, { alwaysARow: true })).output).toEqual([
      [0n, null],
    ]);
  });

  test('gives the percentiles of the sorted values, without NaN', async () => {
    const values = fc.array(fc.constantFrom(null, NaN, -2, 0, 1, 1, 2.5, 40), {
      minLength: 1,
      maxLength: 12,
    });
    await fc.assert(
      fc.asyncProperty(
        values,
        fc.constantFrom(1, 25, 50, 90, 100),
        batchSizes,
        async (all, percent, batchRows) => {
          const sorted = all.filter((value) => value !== null && !Number.isNaN(value)).sort(order);
          const rank = Math.max(1, Math.min(sorted.length, (percent / 100) * (sorted.length + 1)));
          const [below, above] = [sorted[Math.floor(rank) - 1], sorted[Math.ceil(rank) - 1]];
          const input = batchOf(
            ['n Number'],
            all.map((value) => [value]),
          );
          const { output } = await group([`PERCENTILE n ${percent}`], input, {
            batchRows,
            engine: 'LocalSingle',
          });
          expect(output).toEqual([[below + (rank % 1) * (above - below)]]);
        },
      ),
      { seed: 6, numRuns: 40 },
    );
  });

  test('keeps BigNumbers exact', async () => {
    const input = batchOf(
      ['b BigNumber'],
      ['99999999999999999999.9', '0.2'].map((text) => [Decimal.parse(text)]),
    );
    expect((await group(['SUM b', 'AVERAGE b'], input)).output[0].map(String)).toEqual([
      '100000000000000000000.1',
      '50000000000000000000.05',
    ]);
  });

  test("follows Hop's variables for nulls", async () => {
    const input = inputOf([
      ['a', 1n, null],
      ['a', null, null],
    ]);
    const resultsWith = async (name) =>
      (await group(['MIN i', 'SUM n'], input, { variables: { [name]: 'Y' } })).output;
    expect(await resultsWith('HOP_AGGREGATION_ALL_NULLS_ARE_ZERO')).toEqual([[1n, 0]]);
    expect(await resultsWith('HOP_AGGREGATION_MIN_NULL_IS_VALUED')).toEqual([[null, null]]);
  });

  test('names the row of a text that cannot be added up', async () => {
    const { failure } = await group(['SUM s'], batchOf(['s String'], [['1'], ['2'], ['x']]), {
      batchRows: 2,
    });
    expect(failure).toMatchObject({ row: 3, field: 's', value: 'x' });
  });

  test('refuses a percentile with no value', async () => {
    expect((await group(['PERCENTILE i'], inputOf([]))).failure.message).toContain('needs a value above 0');
  });
});
