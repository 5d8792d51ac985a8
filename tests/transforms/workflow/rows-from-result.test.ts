import { detectEmptyStream, rowsFromResult, sortRows, stringOperations } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { runFlow } from '../../support/engine';
import { pipelineOf } from '../../support/flows';

const nodes = {
  result: [rowsFromResult],
  sort: [sortRows, { keys: [{ name: 'n' }] }],
  after: [stringOperations],
};

test('with no rows and no listed fields, the fields that others name are not missed', async () => {
  expect((await runFlow(pipelineOf(nodes, ['result > sort > after']))).status).toBe('Finished');
});

test('but they are missed once a row comes', async () => {
  const done = await runFlow(
    pipelineOf({ ...nodes, detect: [detectEmptyStream] }, ['result > detect > sort > after']),
  );
  expect(done.failure.message).toContain("There is no field named 'n'");
});
