// Join, Repeat, Start's schedule, and children that run for each row.
import * as actions from '$lib/actions/declarations';
import { nextStart } from '$lib/actions/general/schedule';
import { rowGenerator, writeToLog } from '$lib/transforms/declarations';
import { describe, expect, test, vi } from 'vitest';
import { runAction, startAction } from '../support/actions';
import { folderWith, runFlow, startFlow } from '../support/engine';
import { pipelineOf, workflowOf } from '../support/flows';
import { remoteMetadata } from '../support/server';

const Start = [actions.start];
const say = (message) => [actions.writeToLogAction, { subject: 'said', message }];
const saidIn = (run) =>
  run.log().flatMap((line) => /^said(?:\.0)? - (?!-|=|Finished)(.+)/.exec(line)?.[1] ?? []);
const grow = (scope = 'CURRENT_WORKFLOW') => [
  actions.setVariables,
  { variables: [{ name: 'N', value: '${N}x', scope }] },
];
const reaches = (value) => [actions.simpleEval, { source: 'variable', variable: 'N', value }];
const [join, fork] = [[actions.join], [actions.dummyAction, {}, { parallel: true }]];

describe('Join', () => {
  const run = async (nodes, hops) => {
    const all = { Start, fork, join, a: say('a'), b: say('b'), c: say('c'), end: say('end'), ...nodes };
    const done = await runFlow(workflowOf(all, hops), { folder: folderWith(), variables: { N: '' } });
    return [done.status, saidIn(done).join(' ')];
  };
  const branches = ['Start > fork > a > join', 'fork > b > c > join', 'join ok end'];

  test('waits for the longest branch, in parallel or in sequence, and goes on once', async () => {
    expect(await run({}, branches)).toEqual(['Finished', 'a b c end']);
    expect(await run({ fork: [actions.dummyAction] }, branches)).toEqual(['Finished', 'a b c end']);
  });

  test.each([
    ['b > join', 'Finished', 'a end'],
    ['b failed join', 'Finished', 'a end'],
    ['b ok join', 'Failed', 'a'],
  ])('with a condition that does not hold before %j', async (hop, ...expected) => {
    expect(
      await run({ b: reaches('never') }, ['Start > fork > a > join', 'fork > b', hop, 'join ok end']),
    ).toEqual(expected);
  });

  test('does not wait for a branch that has turned away', async () => {
    expect(await run({}, ['Start > fork > a > join > end', 'fork > b', 'b failed c', 'c > join'])).toEqual([
      'Finished',
      'a b end',
    ]);
  });

  test('two in a loop take turns', async () => {
    const nodes = { second: join, grow: grow(), enough: reaches('xx') };
    const hops = [
      'Start > fork > a > join > second > grow > enough',
      'fork > b > c > second',
      'enough failed fork',
      'enough ok end',
    ];
    expect(await run(nodes, hops)).toEqual(['Finished', 'a b c a b c end']);
  });
});

describe('Repeat', () => {
  const child = (last, scope) =>
    workflowOf(
      {
        Start,
        say: say('${N}/${P}'),
        grow: grow(scope),
        enough: reaches('xxx'),
        last,
        on: [actions.success],
      },
      ['Start > say > grow > enough', 'enough ok last', 'enough failed on'],
    );
  const options = (flow) => ({ files: { 'child.hwf': flow }, variables: { N: '', P: 'p' } });
  const repeat = (settings, last = [actions.endRepeat]) =>
    runAction(actions.repeat, { file: 'child.hwf', keepsValues: true, ...settings }, options(child(last)));

  test.each([
    [{}, ['/p', 'x/p', 'xx/p']],
    [
      {
        parameters: [
          { name: 'N', value: 'x' },
          { name: 'P', value: '${P}!' },
        ],
      },
      ['x/p!', 'xx/p!'],
    ],
    [{ stopVariable: 'N' }, ['/p']],
    [{ stopVariable: 'N', stopValue: 'XX' }, ['/p', 'x/p']],
    [{ stopVariable: 'P' }, []],
  ])('%j', async (settings, said) => {
    const done = await repeat(settings);
    expect([done.outcome, saidIn(done)]).toEqual([[true, 0], said]);
  });

  test('a failure ends it', async () => {
    const done = await repeat({}, [actions.abortAction]);
    expect([done.outcome, saidIn(done).length]).toEqual([[false, 1], 3]);
  });

  test('a remote run configuration is refused', async () => {
    const done = await runAction(
      actions.repeat,
      { file: 'c.hwf', runConfiguration: 'far' },
      { files: remoteMetadata(1) },
    );
    expect(done.message).toContain("'Run configuration' must be a local one");
  });

  test('each run can have a log file', async () => {
    const { disk } = await repeat({
      hasLogFile: true,
      logFile: 'run',
      dateInLogName: false,
      numberInLogName: true,
    });
    expect([disk['run_0001.log'], disk['run_0003.log']]).toEqual([
      expect.stringContaining('said - /p'),
      expect.stringContaining('said - xx/p'),
    ]);
  });

  test('without kept values every run starts alike, until it is stopped', async () => {
    const running = startAction(
      actions.repeat,
      { file: 'child.hwf' },
      options(child([actions.endRepeat], 'PARENT_WORKFLOW')),
    );
    await vi.waitFor(() => expect(saidIn(running).length).toBeGreaterThan(4), 10_000);
    running.stop();
    const done = await running.finished;
    expect([done.status, new Set(saidIn(done))]).toEqual(['Stopped', new Set(['/p'])]);
  });
});

describe('Start', () => {
  const at = {
    hour: '9',
    minutes: '30',
    intervalMinutes: '2',
    intervalSeconds: '5',
    weekDay: '0',
    dayOfMonth: '31',
  };
  test.each([
    ['0', '2024-02-07T10:00:00'],
    ['1', '2024-02-07T10:02:05'],
    ['2', '2024-02-08T09:30:00'],
    ['3', '2024-02-11T09:30:00'],
    ['4', '2024-02-29T09:30:00'],
  ])('the schedule %s, on a Wednesday at ten, is next due at %s', (schedule, due) => {
    expect(nextStart({ ...at, schedule }, Date.parse('2024-02-07T10:00:00'))).toBe(Date.parse(due));
  });

  test('an impossible time is refused', () => {
    expect(() => nextStart({ ...at, schedule: '2', hour: '24' }, 0)).toThrow("'Hour' cannot be 24");
  });

  test('a schedule does not hold up a workflow that does not repeat', async () => {
    const nodes = { Start: [actions.start, { schedule: '1' }], say: say('ran') };
    expect(saidIn(await runFlow(workflowOf(nodes, ['Start > say'])))).toEqual(['ran']);
  });

  test('it repeats after a failure too, until an Abort', async () => {
    const nodes = {
      Start: [actions.start, { repeat: true }],
      grow: grow(),
      say: say('${N}'),
      enough: reaches('xxx'),
      abort: [actions.abortAction],
    };
    const done = await runFlow(workflowOf(nodes, ['Start > grow > say > enough', 'enough ok abort']), {
      variables: { N: '' },
    });
    expect([done.status, saidIn(done)]).toEqual(['Failed', ['x', 'xx', 'xxx']]);
  });

  test.each([
    [true, ['ran']],
    [false, []],
  ])('with the first wait skipped %s, it says %j before it waits', async (skipFirstWait, said) => {
    const nodes = { Start: [actions.start, { repeat: true, schedule: '1', skipFirstWait }], say: say('ran') };
    const running = startFlow(workflowOf(nodes, ['Start > say']));
    await vi.waitFor(() => expect(running.log().join()).toContain('Waiting until'), 10_000);
    running.stop();
    const done = await running.finished;
    expect([done.status, saidIn(done)]).toEqual(['Stopped', said]);
  });
});

describe('a child for each row', () => {
  const declared = { parameters: [{ name: 'P' }] };
  const files = {
    'say.hpl': pipelineOf(
      { one: [rowGenerator, { limit: '1' }], said: [writeToLog, { message: '${P}' }] },
      ['one > said'],
      declared,
    ),
    'make.hwf': workflowOf(
      { Start, make: [actions.createFile, { file: '${P}', addsToResult: true }] },
      ['Start > make'],
      declared,
    ),
  };
  const each = (action, file, ...values) =>
    runAction(
      action,
      { file, perRow: true, rowToParameters: true, parameters: [{ name: 'P', field: 'f0', value: 'given' }] },
      { files, rows: values.map((value) => [value]) },
    );

  test("a pipeline's parameter takes its value before its field", async () => {
    expect(saidIn(await each(actions.pipelineAction, 'say.hpl', 'a', 'b'))).toEqual(['given', 'given']);
  });

  test("a workflow's takes the field, result files gather, and a failure ends the loop", async () => {
    const done = await each(actions.workflowAction, 'make.hwf', 'a', 'b', 'a', 'c');
    expect([done.outcome, done.resultFiles]).toEqual([
      [false, 1],
      ['a', 'b'],
    ]);
  });
});
