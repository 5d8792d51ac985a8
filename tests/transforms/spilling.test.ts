import { Batch } from '$lib/data/batch';
import { makeField } from '$lib/data/field';
import { UserError } from '$lib/data/errors';
import { groupBy, memoryGroupBy, mergeJoin, sortRows, streamLookup } from '$lib/transforms/declarations';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { NodeFiles } from '../../src/node/files';
import { batchOf, runTransform } from '../support/flows';
import { rowComparator, rowsOf, VALUES } from '../support/tables';

const SEEDED = { seed: 6, numRuns: 30 };
const budgets = fc.constantFrom(0, 5000, 12_000, 60_000);
const batchSizes = fc.constantFrom(1, 3, 16);
const keyTypes = fc.constantFrom(...Object.keys(VALUES));

afterEach(() => vi.restoreAllMocks());

function withBudget(declaration, memoryBudget, change = () => ({})) {
  return {
    ...declaration,
    run: (context) => declaration.run({ ...context, memoryBudget, ...change(context) }),
  };
}

/** The scratch files that were opened, and those not yet removed. */
function watchScratch() {
  const watch = { opened: 0, open: new Set() };
  const { openScratch } = NodeFiles.prototype;
  vi.spyOn(NodeFiles.prototype, 'openScratch').mockImplementation(async function (folder) {
    const file = await openScratch.call(this, folder);
    watch.opened++;
    watch.open.add(file);
    return { ...file, remove: () => file.remove().then(() => void watch.open.delete(file)) };
  });
  return watch;
}

async function expectSameWhenSpilled(declaration, settings, options, budget, batchRows) {
  const engine = 'LocalSingle';
  const plain = await runTransform(declaration, settings, { ...options, engine });
  const spilled = await runTransform(withBudget(declaration, budget), settings, {
    ...options,
    engine,
    batchRows,
  });
  expect([plain.failure, spilled.failure]).toEqual([undefined, undefined]);
  expect(spilled.output).toEqual(plain.output);
}

function aggregates(...specs) {
  return specs.map((spec) => {
    const [kind, subject = '', argument = ''] = spec.split(' ');
    return { name: spec, kind, subject, argument };
  });
}

const PLAIN = ['COUNT_ANY', 'SUM n', 'AVERAGE n', 'STD_DEV n', 'MIN s', 'FIRST k', 'LAST_INCL_NULL s'];
const HELD = ['MEDIAN n', 'PERCENTILE n 30', 'COUNT_DISTINCT s', 'CONCAT_COMMA s', 'CONCAT_DISTINCT n /'];

describe('a spilled run gives the rows of one in memory, in their order', { timeout: 60_000 }, () => {
  const tables = keyTypes.chain((type) =>
    rowsOf([type, 'Boolean', 'Number', 'String'], 80).map((rows) =>
      batchOf([`k ${type}`, 'b Boolean', 'n Number', 's String'], rows),
    ),
  );
  const holds = async (...property) => {
    const scratch = watchScratch();
    await fc.assert(fc.asyncProperty(...property), SEEDED);
    expect(scratch.opened).toBeGreaterThan(5);
    expect(scratch.open.size).toBe(0);
  };

  test('in Sort rows', () =>
    holds(tables, fc.boolean(), budgets, batchSizes, (input, ascending, ...limits) =>
      expectSameWhenSpilled(
        sortRows,
        { keys: [{ name: 'b' }, { name: 'k', ascending }] },
        { input },
        ...limits,
      ),
    ));

  test('in Memory group by', () =>
    holds(
      tables,
      fc.subarray(['k', 'b']),
      fc.subarray(HELD),
      budgets,
      batchSizes,
      (input, names, held, ...limits) => {
        const settings = {
          groups: names.map((name) => ({ name })),
          aggregates: aggregates(...PLAIN, ...held),
        };
        return expectSameWhenSpilled(memoryGroupBy, settings, { input }, ...limits);
      },
    ));

  test('in Group by', () =>
    holds(
      tables,
      fc.subarray(['b']),
      fc.boolean(),
      budgets,
      batchSizes,
      (input, names, allRows, ...limits) => {
        const settings = {
          groups: names.map((name) => ({ name })),
          aggregates: aggregates(...PLAIN, ...HELD, 'PERCENTILE_NEAREST_RANK n 80'),
          allRows,
        };
        return expectSameWhenSpilled(groupBy, settings, { input }, ...limits);
      },
    ));

  test('in Stream lookup', () => {
    const pairs = keyTypes.chain((type) =>
      fc.tuple(fc.constant(type), rowsOf([type], 60), rowsOf([type, 'String', 'Number'], 60)),
    );
    const values = fc.subarray([{ name: 's', fallback: 'none' }, { name: 'n' }]);
    return holds(pairs, values, budgets, batchSizes, ([type, rows, lookup], values, ...limits) => {
      const settings = { source: 'table', keys: [{ field: 'k', lookupField: 'k' }], values };
      const input = batchOf([`k ${type}`], [...rows, ...lookup.map(([key]) => [key])]);
      const table = batchOf([`k ${type}`, 's String', 'n Number'], lookup);
      return expectSameWhenSpilled(streamLookup, settings, { input, info: { table } }, ...limits);
    });
  });

  test('in Merge join', () => {
    const side = (padding) =>
      fc.array(fc.constantFrom(null, 'a', 'b', 'b', 'b', 'c'), { maxLength: 14, size: 'max' }).map((keys) => {
        const rows = keys.map((key, n) => [key, `${n}${padding}`]);
        return batchOf(['b String', 's String'], rows.sort(rowComparator([makeField('b', 'String')])));
      });
    const kinds = fc.constantFrom('INNER', 'FULL OUTER');
    return holds(
      side(''),
      side('.'.repeat(12_000)),
      kinds,
      budgets,
      batchSizes,
      (left, right, kind, ...limits) =>
        expectSameWhenSpilled(mergeJoin, { ...JOIN, kind }, { info: { left, right } }, ...limits),
    );
  });
});

const JOIN = { left: 'left', right: 'right', leftKeys: [{ name: 'b' }], rightKeys: [{ name: 'b' }] };
const LOOKUP = { source: 'table', keys: [{ field: 'k', lookupField: 'k' }], values: [{ name: 's' }] };

describe('scratch files are gone', () => {
  const rows = Array.from({ length: 40 }, (_, n) => [BigInt(n), true, n, '.'.repeat(5000)]);
  const input = batchOf(['k Integer', 'b Boolean', 'n Number', 's String'], rows);
  const cases = [
    [sortRows, { keys: [{ name: 'k' }] }, { input }],
    [memoryGroupBy, { groups: [{ name: 'k' }], aggregates: aggregates('MEDIAN n') }, { input }],
    [groupBy, { aggregates: aggregates('MEDIAN n'), allRows: true }, { input }],
    [streamLookup, LOOKUP, { input, info: { table: input } }],
    [mergeJoin, JOIN, { info: { left: input.slice(0, 2), right: input } }],
  ];
  const endings = {
    Finished: (context) => context.output.write,
    Failed: () => () => Promise.reject(new UserError('The next transform is broken.')),
    Stopped: (context) => () => context.pipeline.stop(),
  };

  for (const [declaration, settings, sources] of cases) {
    test.each(Object.keys(endings))(`when ${declaration.name} has %s`, async (status) => {
      const scratch = watchScratch();
      const ending = withBudget(declaration, 0, (context) => ({
        output: { write: endings[status](context) },
      }));
      const run = await runTransform(ending, settings, { ...sources, batchRows: 8 });
      expect(run.metrics('subject').status).toBe(status);
      expect(scratch.opened).toBeGreaterThan(0);
      expect(scratch.open.size).toBe(0);
    });
  }
});

describe('a long cell that is repeated goes out in small batches', () => {
  const long = batchOf(['k Integer', 'b Boolean', 's String'], [[1n, true, '.'.repeat(3 << 20)]]);
  const many = batchOf(
    long.fields,
    Array.from({ length: 14 }, () => [1n, true, null]),
  );
  const input = Batch.concat(long.fields, [long, many.slice(1)]);

  test.each([
    ['Stream lookup', streamLookup, LOOKUP, { input: many, info: { table: long } }],
    [
      'Stream lookup past the budget',
      withBudget(streamLookup, 0),
      LOOKUP,
      { input: many, info: { table: long } },
    ],
    ['Merge join', mergeJoin, JOIN, { info: { left: many, right: long } }],
    ['Group by', groupBy, { aggregates: aggregates('MAX s'), allRows: true }, { input }],
  ])('from %s', async (_, declaration, settings, sources) => {
    const sizes = [];
    const write = async ({ stored }) => {
      const { offsets, length } = stored.at(-1);
      sizes.push(Array.from({ length }, (_, row) => offsets[row + 1] - offsets[row]));
    };
    await runTransform(
      withBudget(declaration, 2 ** 28, () => ({ output: { write } })),
      settings,
      sources,
    );
    expect(sizes.flat()).toEqual(Array(14).fill(3 << 20));
    expect(Math.max(...sizes.map(({ length }) => length))).toBeLessThanOrEqual(6);
  });
});

describe('a bad row past the budget', () => {
  const input = batchOf(['k String'], [['1'], ['2'], ['3'], ['x'], ['1']]);

  test('is named by Stream lookup, after the rows before it have gone on', async () => {
    const table = batchOf(['k Integer', 's String'], [[2n, 'two']]);
    const run = await runTransform(withBudget(streamLookup, 0), LOOKUP, {
      input,
      info: { table },
      batchRows: 2,
    });
    expect(run.failure).toMatchObject({ row: 4, field: 'k', value: 'x' });
    expect(run.output).toEqual([
      ['1', null],
      ['2', 'two'],
      ['3', null],
    ]);
  });

  test('is named by Memory group by', async () => {
    const settings = { groups: [{ name: 'k' }], aggregates: aggregates('SUM k') };
    const run = await runTransform(withBudget(memoryGroupBy, 0), settings, { input, batchRows: 2 });
    expect(run.failure).toMatchObject({ row: 4, field: 'k', value: 'x' });
  });
});
