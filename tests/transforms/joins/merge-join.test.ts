import { makeField } from '$lib/data/field';
import { dummy, mergeJoin, rowGenerator, sequence } from '$lib/transforms/declarations';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runFlow } from '../../support/engine';
import { batchOf, pipelineOf, runTransform } from '../../support/flows';
import { batchSizes, rowComparator } from '../../support/tables';

const settings = { left: 'left', right: 'right', leftKeys: [{ name: 'k' }], rightKeys: [{ name: 'k' }] };

function join(kind, left, right, options = {}) {
  return runTransform(mergeJoin, { ...settings, kind }, { info: { left, right }, ...options });
}

describe('Merge join', () => {
  test('equals nested loops, for each kind, order and batch size', async () => {
    const keys = fc.array(fc.constantFrom(null, 'a', 'A', 'b', 'c', 'd', 'é'), { maxLength: 12 });
    const kinds = fc.constantFrom('INNER', 'LEFT OUTER', 'RIGHT OUTER', 'FULL OUTER');
    const field = fc
      .record({ descending: fc.boolean(), ignoreCase: fc.boolean() })
      .map((options) => makeField('k', 'String', options));
    await fc.assert(
      fc.asyncProperty(
        keys,
        keys,
        kinds,
        field,
        batchSizes,
        async (leftKeys, rightKeys, kind, field, batchRows) => {
          const compare = rowComparator([field]);
          const [left, right] = [leftKeys, rightKeys].map((some) =>
            some.map((key, n) => [key, BigInt(n)]).sort(compare),
          );
          const unmatched = (rows, others) =>
            rows.filter((row) => !others.some((other) => compare(row, other) === 0));
          const pairs = [
            ...left.flatMap((a) => right.filter((b) => compare(a, b) === 0).map((b) => [a, b])),
            ...(/LEFT|FULL/.test(kind) ? unmatched(left, right).map((a) => [a, null]) : []),
            ...(/RIGHT|FULL/.test(kind) ? unmatched(right, left).map((b) => [null, b]) : []),
          ].sort(([a, b], [c, d]) => compare(a ?? b, c ?? d));
          const run = await join(
            kind,
            batchOf([field, 'n Integer'], left),
            batchOf([field, 'n Integer'], right),
            { batchRows },
          );
          expect(run.output).toEqual(pairs.map((pair) => pair.flatMap((row) => row ?? [null, null])));
        },
      ),
      { numRuns: 80 },
    );
  });

  test('compares keys of two types, and renames a field that both sides have', async () => {
    const run = await join(
      'FULL OUTER',
      batchOf(['k Integer'], [[1n], [2n]]),
      batchOf(['k Number'], [[1], [2.2]]),
    );
    expect(run.output).toEqual([
      [1n, 1],
      [2n, null],
      [null, 2.2],
    ]);
    expect(run.fields.map(({ name }) => name)).toEqual(['k', 'k_1']);
  });

  test('names the rows whose keys cannot be compared', async () => {
    const { failure } = await join(
      'INNER',
      batchOf(['k Integer'], [[5n]]),
      batchOf(['k String'], [['1'], ['x']]),
    );
    expect(failure.message).toContain("row 1 of 'left' and row 2 of 'right'");
  });

  test('finishes a stream that splits and rejoins', async () => {
    const nodes = {
      rows: [rowGenerator, { limit: '5000' }],
      number: [sequence, { field: 'k' }, { distribute: false }],
      left: [dummy],
      right: [dummy],
      join: [mergeJoin, { ...settings, leftKeys: [{ name: 'k' }], kind: 'INNER' }],
    };
    const run = await runFlow(pipelineOf(nodes, ['rows > number > left > join', 'number > right > join']), {
      batchRows: 10,
    });
    expect(run.metrics('join')).toMatchObject({ read: 10_000, written: 5000 });
  });
});
