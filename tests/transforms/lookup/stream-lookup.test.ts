import { makeField } from '$lib/data/field';
import { streamLookup } from '$lib/transforms/declarations';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { batchOf, fields, runTransform } from '../../support/flows';
import { batchSizes, rowComparator, rowsOf } from '../../support/tables';

function lookUp(input, table, { keys = ['k'], value = {}, ...options } = {}) {
  const settings = {
    source: 'table',
    keys: keys.map((name) => ({ field: name, lookupField: name })),
    values: [{ name: 'v', ...value }],
  };
  return runTransform(streamLookup, settings, { input, info: { table }, ...options });
}

describe('Stream lookup', () => {
  test('finds the last row with the key, or gives the default, at any batch size', async () => {
    const keyFields = fields('k String', 'b Boolean');
    const compare = rowComparator(keyFields);
    await fc.assert(
      fc.asyncProperty(
        rowsOf(['String', 'Boolean']),
        rowsOf(['String', 'Boolean', 'Integer'], 60),
        batchSizes,
        async (rows, table, batchRows) => {
          const options = { keys: ['k', 'b'], value: { fallback: '7', type: 'Integer' }, batchRows };
          const run = await lookUp(
            batchOf(keyFields, rows),
            batchOf([...keyFields, 'v Integer'], table),
            options,
          );
          const found = (row) => (table.findLast((other) => compare(row, other) === 0) ?? [0, 0, 7n])[2];
          expect(run.output).toEqual(rows.map((row) => [...row, found(row)]));
          expect(run.metrics('subject').read).toBe(rows.length + table.length);
        },
      ),
      { numRuns: 40 },
    );
  });

  test.each([
    ['k String', '01', 'Integer', 1n],
    ['k Number', 1.4, 'Integer', 1n],
    [makeField('k', 'Integer', { mask: '00' }), 1n, 'String', '1'],
    [makeField('k', 'Number', { mask: '0.00' }), 1, 'String', '1.0'],
  ])("converts the key %j to the lookup's type", async (field, key, type, match) => {
    const run = await lookUp(
      batchOf([field], [[key]]),
      batchOf([`k ${type}`, 'v String'], [[match, 'found']]),
    );
    expect(run.output).toEqual([[key, 'found']]);
  });

  const table = batchOf(['k Integer', 'v Integer'], [[1n, 5n]]);

  test('names the row of a key that cannot be converted', async () => {
    const { failure } = await lookUp(batchOf(['k String'], [['1'], ['x']]), table);
    expect(failure).toMatchObject({ row: 2, field: 'k', value: 'x' });
  });

  test.each([
    ['Boolean', 'true', true],
    ['Boolean', '1', false],
    ['Number', '1e3', 1000],
    ['Date', '2/3/01, 4:05 PM', new Date(2001, 1, 3, 16, 5).getTime()],
  ])('reads the %s default %j as Hop does', async (type, fallback, expected) => {
    const empty = batchOf(['k Integer', `v ${type}`], []);
    const run = await lookUp(batchOf(['k Integer'], [[2n]]), empty, { value: { fallback, type } });
    expect(run.output).toEqual([[2n, expected]]);
  });

  test('warns of a default that cannot be read', async () => {
    const run = await lookUp(batchOf(['k Integer'], [[2n]]), table, {
      value: { rename: 'K', fallback: 'x', type: 'Integer' },
    });
    expect(run.output).toEqual([[2n, null]]);
    expect(run.log().join('\n')).toContain("WARNING: The default of 'K_1' is null");
  });
});
