import { startRun } from '$lib/engine/start-run';
import { saveFlow } from '$lib/model/flow/flow';
import { standardCatalogue as catalogue } from '$lib/workers/catalogue';
import { WorkerPool } from '$lib/workers/pool';
import { expect, test } from 'vitest';
import { createHost } from '../../src/node/host';
import { threadsInProcess } from '../support/engine';
import { pipelineOf } from '../support/flows';
import { numbered } from '../support/transforms';

function countingPool(cap) {
  const deaths = [];
  const pool = new WorkerPool((onDeath) => {
    deaths.push(onDeath);
    return threadsInProcess(catalogue)();
  }, cap);
  const run = (count, emit = () => {}) => {
    const request = {
      kind: 'pipeline',
      path: 'p.hpl',
      content: saveFlow(pipelineOf(numbered(count, { copies: '3' }), ['rows > numbers'])),
    };
    return startRun(
      { host: createHost(pool, '.'), catalogue },
      { variables: {}, metadataFolders: [] },
      request,
      emit,
    ).finished;
  };
  return { pool, deaths, run };
}

test.each([
  [32, 4],
  [2, 2],
])('with a cap of %i, four copies get %i workers, which a second run uses again', async (cap, workers) => {
  const { pool, deaths, run } = countingPool(cap);
  expect([(await run(10)).status, (await run(10)).status, deaths.length]).toEqual([
    'Finished',
    'Finished',
    workers,
  ]);
  pool.close();
});

test('a worker that dies fails the run, and the next run gets a new one', async () => {
  const { pool, deaths, run } = countingPool();
  const crashed = await run(
    1e11,
    (event) => event.type === 'metrics' && event.copies[0]?.read > 0 && deaths[1]('out of memory'),
  );
  expect(crashed.failure.message).toBe("Transform 'numbers' in p.hpl: Its worker ended: out of memory");
  expect([(await run(10)).status, deaths.length]).toEqual(['Finished', 5]);
  pool.close();
});

test('warming during a run starts only the workers that a next run would lack', () => {
  const { pool, deaths } = countingPool(32);
  pool.lease(3);
  pool.warm(4);
  expect(deaths).toHaveLength(4);
  expect(pool.lease(4)).toHaveLength(4);
  pool.close();
});
