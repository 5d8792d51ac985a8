import { emptyCondition } from '$lib/data/condition';
import { filterRows, rowGenerator, rowsToResult } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/engine';
import { pipelineOf } from '../../support/flows';
import { hopSubmission, startServer, until } from '../../support/server';
import { counting, endless } from '../../support/server-flows';

const rowsOf = (value, limit) => [rowGenerator, { limit, fields: [{ name: 'text', type: 'String', value }] }];
const hoarding = pipelineOf({ make: rowsOf('x'.repeat(1000), '100000000'), keep: [rowsToResult] }, [
  'make > keep',
]);
const constant = {
  name: 'constant',
  type: 'String',
  text: '(a+)+b',
  length: -1,
  precision: -1,
  isNull: false,
  mask: '',
};
const looping = pipelineOf(
  {
    make: rowsOf('a'.repeat(60), '1'),
    match: [
      filterRows,
      { condition: { ...emptyCondition(), leftField: 'text', function: 'REGEXP', constant } },
    ],
  },
  ['make > match'],
);

function isAlive(id) {
  try {
    return process.kill(id, 0);
  } catch {
    return false;
  }
}

test('a run that fills its memory, loops or crashes takes down only itself', async () => {
  const server = await startServer(['--memory', '300']);
  const bystander = await server.start(endless());
  await bystander.reaches(/Running/);

  const full = await (await server.start(hoarding)).ended();
  expect(full).toMatchObject({
    statusDescription: 'Finished (with errors)',
    nrTransformErrors: 1,
    log: expect.stringContaining('more memory than the 300 MB'),
  });

  const loop = await server.start(looping);
  expect((await (await server.start(counting())).ended()).statusDescription).toBe('Finished');
  expect((await loop.status()).running).toBe(true);
  await loop.order('stopPipeline');
  expect((await loop.ended()).statusDescription).toBe('Stopped');
  expect((await bystander.status()).statusDescription).toBe('Running');

  for (const id of server.runnerIds()) process.kill(id, 'SIGKILL');
  expect((await bystander.ended()).errorDescription).toBe(
    "The run's process ended: it was killed by SIGKILL.",
  );
  await until(async () =>
    expect((await (await server.start(counting())).ended()).statusDescription).toBe('Finished'),
  );
});

test('runs past the concurrency wait in order, and past the queue are refused', async () => {
  const server = await startServer(['--concurrency', '1', '--queue', '2']);
  const first = await server.start(endless());
  await first.reaches(/Running/);
  const [second, third, fourth] = [
    await server.start(counting()),
    await server.start(counting()),
    await server.start(counting()),
  ];
  expect([second, third, fourth].map(({ reply }) => reply.result)).toEqual([
    'OK',
    'OK',
    'SERVER_AT_CAPACITY',
  ]);
  expect(
    (await server.json('registerPipeline?max_concurrent=3', { body: hopSubmission(counting()) })).result,
  ).toBe('SERVER_AT_CAPACITY');
  expect((await second.status()).statusDescription).toBe('Initializing');
  expect((await server.get('/metrics')).text).toContain('sluice_runs_queued 2');

  await second.order('stopPipeline');
  await fourth.order('startExec');
  await first.order('stopPipeline');
  const ended = await Promise.all([second, third, fourth].map((run) => run.ended()));
  expect(ended.map(({ statusDescription }) => statusDescription)).toEqual([
    'Stopped',
    'Finished',
    'Finished',
  ]);
  expect(ended[1].executionEndDate <= ended[2].executionStartDate).toBe(true);
});

test('history and logs outlive kill -9, and the runs that it cut off show as failed', async () => {
  const before = await startServer(['--concurrency', '2']);
  const done = await before.start(counting());
  const { log } = await done.ended();
  const [running, stuck, queued, waiting] = [
    await before.start(endless()),
    await before.start(looping),
    await before.start(counting()),
    await before.register(counting()),
  ];
  await running.reaches(/Running/);
  await until(async () => expect((await stuck.status()).executionStartDate).not.toBeNull());
  const runners = before.runnerIds();
  before.child.kill('SIGKILL');
  await before.exited;

  const after = await startServer([], { folder: before.folder });
  const again = ({ id }) => after.runOf('pipeline', id);
  expect(await again(done).ended()).toMatchObject({ statusDescription: 'Finished', log });
  for (const run of [running, stuck, queued])
    expect(await again(run).ended()).toMatchObject({
      statusDescription: 'Finished (with errors)',
      errorDescription: 'The server ended before the run did.',
    });
  expect((await again(running).ended()).log).toContain('Execution started');
  await again(waiting).order('startExec');
  expect((await again(waiting).ended()).statusDescription).toBe('Finished');
  await until(() => expect(runners.filter(isAlive)).toEqual([]));
});

test('SIGTERM takes no more runs, lets those that it has end, and fails what outlasts the time-out', async () => {
  const server = await startServer(['--shutdown-timeout', '5']);
  const [ending, lasting] = [await server.start(endless()), await server.start(endless())];
  await Promise.all([ending, lasting].map((run) => run.reaches(/Running/)));
  for (const id of [server.child.pid, ...server.runnerIds()]) process.kill(id, 'SIGTERM');
  await until(async () => expect((await server.get('/health')).status).toBe(503));
  expect((await server.get('/hop/registerPipeline', { body: hopSubmission(counting()) })).status).toBe(503);
  await ending.order('stopPipeline?inputOnly=Y');
  expect((await ending.ended()).nrTransformErrors).toBe(0);
  expect(await lasting.ended()).toMatchObject({
    nrTransformErrors: 1,
    errorDescription: 'The server shut down before the run had ended.',
  });
  expect(await server.exited).toBe(0);
});

test('the timer purges ended runs, and leaves those that go on', async () => {
  const config =
    '<hop-server-config><hop-server><hostname>localhost</hostname><port>0</port></hop-server><object_timeout_minutes>0.01</object_timeout_minutes></hop-server-config>';
  const server = await startServer([], {
    folder: folderWith({ 'config.xml': config }),
    address: ['config.xml'],
  });
  await Promise.all([server.start(endless()), server.start(counting()), server.register(counting())]);
  await until(async () =>
    expect((await server.json('status')).pipelineStatusList.map(({ pipelineName }) => pipelineName)).toEqual([
      'endless',
    ]),
  );
});
