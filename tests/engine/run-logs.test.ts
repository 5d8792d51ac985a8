import { pipelineAction, start } from '$lib/actions/declarations';
import {
  abort,
  delayRow,
  dummy,
  pipelineLogging,
  rowGenerator,
  textFileOutput,
  workflowLogging,
} from '$lib/transforms/declarations';
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, runFlow } from '../support/engine';
import { pipelineOf, workflowOf } from '../support/flows';

const loggerOf = (source, names) =>
  pipelineOf(
    {
      source: [source],
      file: [
        textFileOutput,
        {
          path: 'log',
          extension: 'txt',
          append: true,
          header: false,
          separator: '|',
          lineEnd: 'UNIX',
          fields: names.map((name) => ({ name })),
        },
      ],
    },
    ['source > file'],
  );
const work = pipelineOf({ rows: [rowGenerator, { limit: '3' }], end: [dummy] }, ['rows > end'], {
  name: 'work',
});
const main = workflowOf({ Start: [start], call: [pipelineAction, { file: 'work.hpl' }] }, ['Start > call'], {
  name: 'main',
});

async function logged(kind, options, flow = main) {
  const folder = folderWith({
    [`metadata/${kind}-log/audit.json`]: {
      enabled: true,
      executingAtStart: true,
      executingAtEnd: true,
      pipelineFilename: `${kind}.hpl`,
      ...options,
    },
    'pipeline.hpl': loggerOf(pipelineLogging, [
      'loggingPhase',
      'pipelineName',
      'transformName',
      'transformLinesWritten',
    ]),
    'workflow.hpl': loggerOf(workflowLogging, [
      'loggingPhase',
      'workflowStatusDescription',
      'actionName',
      'actionResult',
    ]),
    'fail.hpl': pipelineOf({ rows: [rowGenerator], stop: [abort] }, ['rows > stop']),
    'work.hpl': work,
  });
  const run = await runFlow(flow, { folder });
  return {
    ...run,
    lines: existsSync(`${folder}/log.txt`)
      ? readFileSync(`${folder}/log.txt`, 'utf8').trim().split('\n')
      : [],
  };
}

test('a pipeline log is told of the start and the end, with a row for each transform', async () => {
  expect((await logged('pipeline', {})).lines).toEqual(['start|work||', 'end|work|rows|3', 'end|work|end|3']);
});

test('a workflow log has a row for each action', async () => {
  expect((await logged('workflow', {})).lines).toEqual([
    'start|Waiting||',
    'end|Finished|Start|Y',
    'end|Finished|call|Y',
  ]);
});

test.each([
  { enabled: false },
  { loggingParentsOnly: true },
  { pipelinesToLog: [{ pipelineToLogFilename: 'other.hpl' }] },
])('with %o it passes the pipeline over', async (options) =>
  expect((await logged('pipeline', options)).lines).toEqual([]),
);

test('it runs at intervals', async () => {
  const slow = pipelineOf(
    { rows: [rowGenerator, { limit: '2' }], wait: [delayRow, { time: '1', unit: 'seconds' }] },
    ['rows > wait'],
  );
  const { lines } = await logged('pipeline', { executingPeriodically: true, intervalInSeconds: '1' }, slow);
  expect(lines.some((line) => line.startsWith('interval|'))).toBe(true);
});

test.each([
  [true, 'Failed'],
  [false, 'Finished'],
])(
  'with failing the parent %s, a logging pipeline that fails leaves the run %s',
  async (failParentOnLoggingFailure, status) => {
    const run = await logged('pipeline', { pipelineFilename: 'fail.hpl', failParentOnLoggingFailure }, work);
    expect(run.status).toBe(status);
    expect(run.log().join()).toContain("The pipeline log 'audit' failed.");
  },
);

test('an enabled probe gets a warning', async () => {
  const { log } = await runFlow(work, {
    folder: folderWith({ 'metadata/pipeline-probe/tap.json': { enabled: true } }),
  });
  expect(log()[0]).toContain("WARNING: The pipeline-probe 'tap' is enabled");
});
