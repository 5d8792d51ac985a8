import { schemasOf } from '$lib/look/declarations';
import { renameNode } from '$lib/model/flow/edit';
import { blockUntilFinished, delayRow, dummy, rowGenerator } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { runFlow } from '../../support/engine';
import { pipelineOf } from '../../support/flows';
import { numbered, range } from '../../support/transforms';

function waitingFor(name, copy = '0') {
  const nodes = {
    ...numbered(500),
    other: [rowGenerator, { limit: '3' }],
    slow: [delayRow, { time: '30', unit: 'milliseconds' }],
    block: [blockUntilFinished, { awaited: [{ name, copy }] }],
    after: [dummy],
  };
  return pipelineOf(nodes, ['rows > numbers > block > after', 'other > slow']);
}

test.each(['slow', 'rows'])("no row passes until '%s' has finished", async (name) => {
  for (const engine of ['Local', 'LocalSingle']) {
    const run = await runFlow(waitingFor(name), { engine, batchRows: 10, memoryMb: 0 });
    expect(run.rows('after').flat()).toEqual(range(1, 500).map(BigInt));
    const writers = run.events.filter(({ type }) => type === 'rows').map(({ transform }) => transform);
    expect(writers.lastIndexOf(name)).toBeLessThan(writers.indexOf('block'));
  }
});

test.each([
  ['nobody', '0', "It waits for 'nobody', but no such transform runs."],
  ['after', '0', "It waits for 'after', which cannot finish before it."],
  ['block', '0', 'cannot finish before it'],
  ['slow', '1', "'block' waits for copy 1 of 'slow', whose copies are numbered 0 to 0."],
])('it cannot wait for %s.%s', async (name, copy, message) => {
  expect((await runFlow(waitingFor(name, copy))).failure.message).toContain(message);
});

test('it follows a transform that is renamed', async () => {
  const renamed = renameNode(waitingFor('slow'), 'slow', 'slower', schemasOf('pipeline'));
  expect((await runFlow(renamed)).status).toBe('Finished');
});
