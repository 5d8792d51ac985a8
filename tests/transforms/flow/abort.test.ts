import { abort, dummy } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { runFlow } from '../../support/engine';
import { pipelineOf } from '../../support/flows';
import { numbered } from '../../support/transforms';

const run = (count, settings, batchRows = 100) =>
  runFlow(
    pipelineOf({ ...numbered(count), abort: [abort, settings], after: [dummy] }, [
      'rows > numbers > abort > after',
    ]),
    { batchRows, sampleRows: 0 },
  );

test.each([1, 100])('fails at the row past its threshold, in batches of %i', async (batchRows) => {
  const done = await run(1e11, { threshold: '2', message: 'Too many.' }, batchRows);
  expect(done.failure.message).toContain('Too many. Row 3 is [3]');
  expect(done.metrics('abort')).toMatchObject({ read: 3, written: 3, errors: 1 });
  expect(done.log()).toContain('abort.0 - Seen row nr 2 : [2]');
});

test('lets rows up to the threshold pass', async () => {
  expect((await run(2, { threshold: '2' })).status).toBe('Finished');
});

test('can stop with no error', async () => {
  expect(await run(1e11, { how: 'ABORT' })).toMatchObject({ status: 'Stopped', errors: 0 });
});

test('a safe stop ends the source, and lets the rows go through', async () => {
  const done = await run(1e11, { how: 'SAFE_STOP', threshold: '4' });
  expect([done.status, done.metrics('after').written]).toEqual(['Finished', 5]);
});
