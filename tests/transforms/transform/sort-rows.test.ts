import { Batch } from '$lib/data/batch';
import { makeField } from '$lib/data/field';
import { pack } from '$lib/data/packing';
import { dummy, sortRows } from '$lib/transforms/declarations';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runFlow } from '../../support/engine';
import { batchOf, fields, pipelineOf, runTransform } from '../../support/flows';
import { batchSizes, rowComparator, rowsOf } from '../../support/tables';

describe('Sort rows', () => {
  test('equals a plain stable sort, at any batch size, in memory or spilled', async () => {
    const key = fc.record({ ascending: fc.boolean(), caseSensitive: fc.boolean(), collated: fc.boolean() });
    const types = ['String', 'Boolean', 'Timestamp', 'Number'];
    const budgets = fc.constantFrom(0, 256);
    await fc.assert(
      fc.asyncProperty(
        rowsOf(types, 60),
        fc.tuple(key, key),
        fc.boolean(),
        batchSizes,
        budgets,
        async (rows, keys, unique, batchRows, memoryMb) => {
          const compare = rowComparator(
            keys.map(({ ascending, caseSensitive, collated }, at) =>
              makeField('', types[at], {
                descending: !ascending,
                ignoreCase: !caseSensitive,
                collatorStrength: collated ? 0 : undefined,
              }),
            ),
          );
          const expected = rows
            .toSorted(compare)
            .filter((row, at, all) => !unique || at === 0 || compare(all[at - 1], row) !== 0);
          const input = batchOf(
            types.map((type) => `${type} ${type}`),
            rows,
          );
          const settings = { unique, keys: keys.map((key, at) => ({ ...key, name: types[at] })) };
          expect((await runTransform(sortRows, settings, { input, batchRows, memoryMb })).output).toEqual(
            expected,
          );
        },
      ),
      { numRuns: 80 },
    );
  }, 30_000);

  test('spills past its budget, and merges in several passes', async () => {
    let spills = 0;
    const watched = {
      ...sortRows,
      run: (context) =>
        sortRows.run({ ...context, memoryBudget: 20_000, openSpill: () => (spills++, context.openSpill()) }),
    };
    const rows = Array.from({ length: 20_000 }, (_, n) => [BigInt((n * 7919) % 1000), `row ${n}`]);
    const run = await runTransform(
      watched,
      { keys: [{ name: 'k' }] },
      { input: batchOf(['k Integer', 's String'], rows), batchRows: 100 },
    );
    expect(run.output).toEqual(rows.toSorted(([a], [b]) => Number(a - b)));
    expect(spills).toBe(1);
  });

  test('reports the rows that it has written', async () => {
    const reports = [];
    const watched = {
      ...sortRows,
      run: (context) => sortRows.run({ ...context, progress: (...report) => reports.push(report) }),
    };
    const input = batchOf(['n Number'], [[3], [1], [2]]);
    await runTransform(watched, { keys: [{ name: 'n' }] }, { input, batchRows: 2 });
    expect(reports).toEqual([
      [0, 3],
      [2, 3],
      [3, 3],
    ]);
  });

  test.each([0, 256])('sorts rows whose text is read lazily in two ways, with %i MB', async (memoryMb) => {
    const lazy = (decimal, grouping, rows) => {
      const { stored, length } = batchOf(['k Integer', 'n String'], rows);
      const pending = makeField('n', 'Number', { mask: '#.#', decimal, grouping });
      return new Batch(fields('k Integer', pending), [stored[0], { ...stored[1], pending }], length);
    };
    const substitutes = {
      a: pack(
        lazy('.', ',', [
          [1n, '1.5'],
          [3n, '3.5'],
        ]),
      ),
      b: pack(lazy(',', '.', [[2n, '2,5']])),
    };
    const nodes = { a: [dummy], b: [dummy], sort: [sortRows, { keys: [{ name: 'k' }] }] };
    const run = await runFlow(pipelineOf(nodes, ['a > sort', 'b > sort']), { substitutes, memoryMb });
    expect(run.rows('sort')).toEqual([
      [1n, 1.5],
      [2n, 2.5],
      [3n, 3.5],
    ]);
  });

  test('sorts a field that is said to be presorted, as Hop does', async () => {
    const input = batchOf(['s String'], [['b'], ['a']]);
    expect(
      (await runTransform(sortRows, { keys: [{ name: 's', presorted: true }] }, { input })).output,
    ).toEqual([['a'], ['b']]);
  });
});
