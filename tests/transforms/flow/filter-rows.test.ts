import { filterRows } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { comparison, constant } from '../../support/conditions';
import { batchOf, runTransform } from '../../support/flows';

const input = batchOf(['n Integer'], [[1n], [null], [3n], [2n]]);
const condition = comparison('n', '>', constant('Integer', '1'));

describe('Filter rows', () => {
  test.each([1, 100])('passes on the matching rows, in batches of %i', async (batchRows) => {
    expect((await runTransform(filterRows, { condition }, { input, batchRows })).output).toEqual([
      [3n],
      [2n],
    ]);
  });

  test('sends each row to one target', async () => {
    const run = await runTransform(
      filterRows,
      { condition, trueTarget: 'yes', falseTarget: 'no' },
      { input, targets: ['yes', 'no'] },
    );
    expect([run.rows('yes').flat(), run.rows('no').flat()]).toEqual([
      [3n, 2n],
      [1n, null],
    ]);
  });

  test('drops the matching rows when only the others have a target', async () => {
    const run = await runTransform(
      filterRows,
      { condition, falseTarget: 'no' },
      { input, targets: ['main', 'no'] },
    );
    expect([run.rows('main'), run.rows('no').flat()]).toEqual([[], [1n, null]]);
  });

  test('replaces variables in a constant, and runs with the preset comparison', async () => {
    const settings = { condition: comparison('n', '=', constant('Integer', '${WANTED}')) };
    expect((await runTransform(filterRows, settings, { input, variables: { WANTED: '3' } })).output).toEqual([
      [3n],
    ]);
  });

  test('names the row and field of a value that cannot be compared', async () => {
    const mixed = batchOf(
      ['n Integer', 's String'],
      [
        [1n, '1'],
        [2n, 'two'],
      ],
    );
    const run = await runTransform(filterRows, { condition: comparison('n', '=', 's') }, { input: mixed });
    expect(run.failure).toMatchObject({ row: 2, field: 's', value: 'two' });
    expect(run.output).toEqual([[1n, '1']]);
  });
});
