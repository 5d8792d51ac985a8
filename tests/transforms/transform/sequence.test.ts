import { rowGenerator, sequence } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { runFlow } from '../../support/engine';
import { batchOf, pipelineOf, runTransform } from '../../support/flows';

const numbers = async (settings, count, options = {}) => {
  const input = batchOf([], Array(count).fill([]));
  return (await runTransform(sequence, settings, { input, ...options })).output.flat();
};

describe('Add sequence', () => {
  test.each([1, 2, 100])('starts again past its maximum, in batches of %i', async (batchRows) => {
    expect(await numbers({ start: '1', step: '2', max: '6' }, 7, { batchRows })).toEqual([
      1n,
      3n,
      5n,
      1n,
      3n,
      5n,
      1n,
    ]);
  });

  test('keeps all 64 bits', async () => {
    const settings = { start: '9007199254740993', max: '9223372036854775807' };
    expect(await numbers(settings, 2)).toEqual([9007199254740993n, 9007199254740994n]);
  });

  test('shares its counter among copies', async () => {
    const nodes = { rows: [rowGenerator, { limit: '100' }], number: [sequence, {}, { copies: '3' }] };
    const run = await runFlow(pipelineOf(nodes, ['rows > number']), { batchRows: 7 });
    expect(
      run
        .rows('number')
        .map(Number)
        .sort((a, b) => a - b),
    ).toEqual(Array.from({ length: 100 }, (_, index) => index + 1));
  });

  test("asks for a database sequence's connection", async () => {
    const run = await runTransform(sequence, { useDatabase: true });
    expect(run.failure.message).toContain("'Connection' (connection) is empty");
  });
});
