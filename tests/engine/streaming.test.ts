import { ValueError } from '$lib/data/errors';
import { appendFields, makeField } from '$lib/data/field';
import { mapRows } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { dummy } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { batchOf, runTransform } from '../support/flows';

const input = batchOf(['n Integer'], [[4n], [null], [3n], [8n]]);

function halving(fault = new ValueError('It is odd')) {
  return defineTransform({
    ...dummy,
    type: 'Halving',
    errorHop: true,
    fields: ({ input }) => appendFields(input, makeField('half', 'String')),
    run: (context) =>
      mapRows(context, ([n]) => {
        if (n !== null && n % 2n === 1n) throw fault;
        return [n, n === null ? null : `${n / 2n}`];
      }),
  });
}

describe.each([1, 100])('mapRows, in batches of %i,', (batchRows) => {
  test('sends a row that it cannot change down the error hop', async () => {
    const run = await runTransform(halving(), {}, { input, batchRows, errorHop: {} });
    expect(run.output).toEqual([
      [4n, '2'],
      [null, null],
      [8n, '4'],
    ]);
    expect(run.rows('rejected')).toEqual([[3n, 1n, 'It is odd', null, 'ERROR']]);
  });

  test('otherwise fails at that row, after sending those before it', async () => {
    const run = await runTransform(halving(), {}, { input, batchRows });
    expect(run.failure).toMatchObject({ row: 3, message: expect.stringContaining('It is odd') });
    expect(run.output).toEqual([
      [4n, '2'],
      [null, null],
    ]);
  });

  test('does not take a fault of the code for one of the row', async () => {
    const run = await runTransform(halving(new TypeError('A bug')), {}, { input, batchRows, errorHop: {} });
    expect(run.failure.message).toContain('A bug');
    expect(run.rows('rejected')).toEqual([]);
  });
});
