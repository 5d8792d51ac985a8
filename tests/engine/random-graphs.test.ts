import { dummy, rowGenerator, sequence } from '$lib/transforms/declarations';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runFlow, startFlow } from '../support/engine';
import { pipelineOf } from '../support/flows';
import { buildGraph, graphRecipes } from '../support/graphs';

const HANG_MS = 20_000;
const inAnyOrder = (rows) => rows.map(String).sort();

// GRAPH_SEED and GRAPH_RUNS widen the search.
test('streams that split and rejoin finish, with the right rows, on both engines', async () => {
  const settings = fc.record({
    batchRows: fc.constantFrom(10, 10, 3, 64, 10_000),
    memoryMb: fc.constantFrom(0, 256),
    workerCap: fc.constantFrom(32, 3),
  });
  await fc.assert(
    fc.asyncProperty(graphRecipes, settings, async (recipe, options) => {
      const { flow, substitutes, streams } = buildGraph(recipe);
      for (const engine of ['Local', 'LocalSingle']) {
        const started = startFlow(flow, { ...options, engine, substitutes });
        const watchdog = setTimeout(started.stop, HANG_MS);
        const run = await started.finished;
        clearTimeout(watchdog);
        expect([engine, run.status, run.failure]).toEqual([engine, 'Finished', undefined]);
        for (const { name, rows, isSorted } of streams) {
          const given = run.rows(name);
          expect(inAnyOrder(given), `${engine}: ${name}`).toEqual(inAnyOrder(rows));
          if (isSorted) expect(given.findIndex(([k], row) => row > 0 && k < given[row - 1][0])).toBe(-1);
        }
      }
    }),
    {
      seed: Number(process.env.GRAPH_SEED ?? 1),
      numRuns: Number(process.env.GRAPH_RUNS ?? 50),
      endOnFailure: true,
    },
  );
}, 300_000);

test.each(['Local', 'LocalSingle'])('%s runs a chain of 200 transforms', async (engine) => {
  const between = Array.from({ length: 198 }, (_, index) => [`step ${index}`, [dummy]]);
  const nodes = { rows: [rowGenerator, { limit: '100' }], ...Object.fromEntries(between), last: [sequence] };
  const run = await runFlow(pipelineOf(nodes, [Object.keys(nodes).join(' > ')]), { engine, batchRows: 10 });
  expect(run.rows('last').flat()).toEqual(Array.from({ length: 100 }, (_, row) => BigInt(row + 1)));
});
