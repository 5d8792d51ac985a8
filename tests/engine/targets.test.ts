import { emptyCondition } from '$lib/data/condition';
import { dummy, filterRows } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { runFlow } from '../support/engine';
import { pipelineOf } from '../support/flows';
import { numbered } from '../support/transforms';

function run(trueTarget, properties = {}) {
  const filter = [
    filterRows,
    { condition: { ...emptyCondition(), leftField: 'n', function: 'IS NOT NULL' }, trueTarget },
  ];
  const nodes = { ...numbered(2), filter, after: [dummy, {}, properties], apart: [dummy] };
  return runFlow(pipelineOf(nodes, ['rows > numbers > filter > after']));
}

test('a target that names no transform counts as not set', async () => {
  expect((await run('deleted')).rows('after')).toEqual([[1n], [2n]]);
});

test('a target with no hop to it drops its rows, with a warning', async () => {
  const done = await run('apart');
  expect([done.status, done.metrics('filter').written]).toEqual(['Finished', 0]);
  expect(done.log()).toContain(
    "filter.0 - WARNING: No enabled hop leads to 'apart', so the rows for it are dropped.",
  );
});

test("a target's first copy gets all its rows", async () => {
  const done = await run('after', { copies: '2' });
  expect([done.metrics('after', 0).read, done.metrics('after', 1).read]).toEqual([2, 0]);
});
