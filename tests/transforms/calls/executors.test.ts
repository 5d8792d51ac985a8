import { workflowAction, pipelineAction, start } from '$lib/actions/declarations';
import {
  abort,
  dataGrid,
  dummy,
  filesFromResult,
  filesToResult,
  getVariable,
  pipelineExecutor,
  rowGenerator,
  rowsFromResult,
  rowsToResult,
  workflowExecutor,
} from '$lib/transforms/declarations';
import { describe, expect, test, vi } from 'vitest';
import { folderWith, runFlow, startFlow } from '../../support/engine';
import { batchOf, pipelineOf, runTransform, workflowOf } from '../../support/flows';

const parameters = [
  { name: 'A', defaultValue: 'default' },
  { name: 'B', defaultValue: '' },
];
const echo = pipelineOf(
  {
    rows: [rowsFromResult],
    variables: [getVariable, { fields: ['A', 'B'].map((name) => ({ name, value: `\${${name}}` })) }],
    result: [rowsToResult],
  },
  ['rows > variables > result'],
  { parameters },
);
const files = {
  'echo.hpl': echo,
  'echo.hwf': workflowOf({ Start: [start], call: [pipelineAction, { file: 'echo.hpl' }] }, ['Start > call'], {
    parameters,
  }),
  'fail.hpl': pipelineOf({ rows: [rowGenerator], stop: [abort] }, ['rows > stop']),
};
const input = batchOf(
  ['k String', 'n Integer'],
  [
    ['a', 1n],
    ['a', 2n],
    [null, 3n],
    ['b', 4n],
    ['b', 5n],
  ],
);
const execute = (declaration, settings, options = {}) =>
  runTransform(declaration, settings, { input, targets: ['to'], folder: folderWith(files), ...options });

describe.each([1, 2, 100])('in batches of %i', (batchRows) => {
  test.each([
    [{ groupSize: '1' }, '1 2 3 4 5'],
    [{ groupSize: '2' }, '2 2 4 4 5'],
    [{ groupSize: '0' }, '5 5 5 5 5'],
    [{ groupSize: '', groupField: 'k' }, '2 2 5 5 5'],
    [{ groupSize: '', groupTime: '60000' }, '5 5 5 5 5'],
  ])("with %o a pipeline's parameters come from each group's last row", async (grouping, expected) => {
    const settings = {
      file: 'echo.hpl',
      rowsTarget: 'to',
      parameters: [{ name: 'A', field: 'n' }],
      ...grouping,
    };
    const run = await execute(pipelineExecutor, settings, { batchRows });
    expect(
      run
        .rows('to')
        .map((row) => row[2])
        .join(' '),
    ).toBe(expected);
    expect(run.batches('to')[0].fields.map(({ name }) => name)).toEqual(['k', 'n', 'A', 'B']);
  });
});

test.each([
  [true, ['mine', 'mine']],
  [false, ['default', 'mine']],
])("with inheriting %s, the caller's variables give %o", async (inherits, expected) => {
  const run = await execute(
    pipelineExecutor,
    { file: 'echo.hpl', rowsTarget: 'to', inherits },
    { variables: { A: 'mine', B: 'mine' } },
  );
  expect(run.rows('to')[0].slice(2)).toEqual(expected);
});

test('a change of file starts a run, and a failed run shows in its outcome alone', async () => {
  const run = await execute(
    pipelineExecutor,
    { isFileInField: true, fileField: 'file', groupSize: '10', resultsTarget: 'to' },
    { input: batchOf(['file String'], [['echo.hpl'], ['echo.hpl'], ['fail.hpl']]) },
  );
  expect(run.status).toBe('Finished');
  expect(run.rows('to').map((row) => row.slice(1, 3))).toEqual([
    [true, 0n],
    [false, 1n],
  ]);
  expect(run.rows('to')[0][3]).toBe(2n);
  expect(run.rows('to')[1][12]).toContain('ERROR');
});

test('a missing file or file name fails the run', async () => {
  expect((await execute(pipelineExecutor, { file: 'none.hpl' })).failure.message).toContain('none.hpl');
  const { failure } = await execute(
    pipelineExecutor,
    { isFileInField: true, fileField: 'k' },
    { input: batchOf(['k String'], [['echo.hpl'], [null]]) },
  );
  expect(failure).toMatchObject({ row: 2, field: 'k' });
});

test("a workflow's parameters come from the first row, and its rows go by position", async () => {
  const rowFields = [{ name: 'w' }, { name: 'x', type: 'Integer' }, { name: 'y' }];
  const settings = {
    file: 'echo.hwf',
    groupSize: '3',
    rowsTarget: 'to',
    rowFields,
    parameters: [{ name: 'A', field: 'n' }],
  };
  expect(
    (await execute(workflowExecutor, settings))
      .rows('to')
      .map((row) => row[2])
      .join(' '),
  ).toBe('1 1 1 4 4');
  const { failure } = await execute(workflowExecutor, {
    ...settings,
    rowFields: [{ name: 'w', type: 'Date' }],
  });
  expect(failure.message).toContain("'w' should be Date");
});

test('result files come back from a child, and reach the next action', async () => {
  const grid = [dataGrid, { fields: [{ name: 'f' }], lines: [{ items: [{ text: '/data/a.csv' }] }] }];
  const folder = folderWith({
    'give.hpl': pipelineOf(
      { grid, set: [filesToResult, { field: 'f', kind: 'ERRORLINE' }] },
      ['grid > set'],
      { name: 'give' },
    ),
    'take.hpl': pipelineOf({ get: [filesFromResult] }),
  });
  const called = await execute(
    pipelineExecutor,
    { file: 'give.hpl', groupSize: '0', filesTarget: 'to' },
    { folder },
  );
  expect(called.rows('to')).toEqual([['file:///data/a.csv']]);
  const call = (file) => [pipelineAction, { file }];
  const run = await runFlow(
    workflowOf({ Start: [start], a: call('give.hpl'), b: call('take.hpl') }, ['Start > a > b']),
    { folder },
  );
  expect(run.rows('get')).toEqual([
    ['Error line', 'a.csv', 'file:///data/a.csv', 'give', 'set', null, expect.any(Number)],
  ]);
});

test('a stop reaches the child, and a file that calls itself is refused', async () => {
  const calling = (file) =>
    pipelineOf({ rows: [rowGenerator, { limit: '1' }], call: [pipelineExecutor, { file }] }, ['rows > call']);
  const folder = folderWith({
    'endless.hpl': pipelineOf({ rows: [rowGenerator, { limit: '999999999999' }], end: [dummy] }, [
      'rows > end',
    ]),
    'self.hwf': workflowOf({ Start: [start], again: [workflowAction, { file: 'self.hwf' }] }, [
      'Start > again',
    ]),
  });
  const run = startFlow(calling('endless.hpl'), { folder });
  await vi.waitFor(() => expect(run.log().join()).toContain('endless'), 10_000);
  run.stop();
  expect((await run.finished).status).toBe('Stopped');
  expect(
    (await execute(workflowExecutor, { file: 'self.hwf', groupSize: '0' }, { folder })).log().join(),
  ).toContain('nested more than');
});
