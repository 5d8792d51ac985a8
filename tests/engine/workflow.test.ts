import * as actions from '$lib/actions/declarations';
import { defineAction } from '$lib/engine/plugin/action';
import { failed, succeeded } from '$lib/engine/result';
import {
  abort,
  rowGenerator,
  rowsFromResult,
  rowsToResult,
  setVariable,
  writeToLog,
} from '$lib/transforms/declarations';
import { readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { folderWith, startFlow } from '../support/engine';
import { pipelineOf, workflowOf } from '../support/flows';
import { numbered } from '../support/transforms';

const Start = [actions.start];
const say = (message) => [actions.writeToLogAction, { subject: 'said', message }];
const call = (file, settings = {}, properties = {}) => [
  file.endsWith('hpl') ? actions.pipelineAction : actions.workflowAction,
  { file, ...settings },
  properties,
];
const set = (values, scope = 'CURRENT_WORKFLOW') => [
  actions.setVariables,
  { variables: Object.entries(values).map(([name, value]) => ({ name, value, scope })) },
];
const listed = (values) => ({ parameters: Object.entries(values).map(([name, value]) => ({ name, value })) });
const parameters = [{ name: 'P', defaultValue: 'default' }, { name: 'Q' }];
const one = [rowGenerator, { limit: '1', fields: [{ name: 'f', value: 'from a row' }] }];

const FILES = {
  'fail.hpl': pipelineOf({ one, stop: [abort] }, ['one > stop']),
  'endless.hpl': pipelineOf({ rows: [rowGenerator, { neverEnding: true }] }),
  'rows.hpl': pipelineOf({ ...numbered(2), out: [rowsToResult] }, ['rows > numbers > out']),
  'show.hpl': pipelineOf({ in: [rowsFromResult], said: [writeToLog, { message: 'P=${P}' }] }, ['in > said'], {
    parameters,
  }),
  'values.hpl': pipelineOf({ one, said: [writeToLog, { message: 'P=${P} Q=${Q} U=${U}' }] }, ['one > said'], {
    parameters,
  }),
  'values.hwf': workflowOf({ Start, say: say('P=${P} Q=${Q} U=${U}') }, ['Start > say'], { parameters }),
  'abort.hwf': workflowOf({ Start, abort: [actions.abortAction], after: say('after') }, [
    'Start > abort',
    'Start > after',
  ]),
  'self.hwf': workflowOf({ Start, again: call('self.hwf') }, ['Start > again']),
};

/** Fails its first two tries. */
const flaky = defineAction({
  type: 'Flaky',
  settings: {},
  async run({ variables, setVariable, previous }) {
    setVariable('TRIES', `${variables.get('TRIES') ?? ''}x`, 'current');
    return variables.get('TRIES').length < 3 ? failed(previous) : succeeded(previous);
  },
});

function start(nodes, hops, { files, ...options } = {}) {
  const folder = folderWith({ ...FILES, ...files });
  return {
    folder,
    ...startFlow(workflowOf({ Start, ...nodes }, hops, options.properties), {
      folder,
      actions: [flaky],
      sampleRows: 0,
      ...options,
    }),
  };
}

async function run(...args) {
  const running = start(...args);
  const done = await running.finished;
  const said = done.log().flatMap((line) => /^said(?:\.0)? - (?!-|=|f =|Finished)(.+)/.exec(line)?.[1] ?? []);
  return { ...done, said, folder: running.folder };
}

describe('hops', () => {
  test('follow success, failure or both', async () => {
    const nodes = { fail: call('fail.hpl'), ok: say('ok'), no: say('no'), any: say('any') };
    expect((await run(nodes, ['Start > fail > any', 'fail ok ok', 'fail failed no'])).said).toEqual([
      'any',
      'no',
    ]);
  });

  test('a failure path that only logs still fails, and one that ends in Success does not', async () => {
    const nodes = { fail: call('fail.hpl'), log: say('x'), success: [actions.success] };
    const logged = await run(nodes, ['Start > fail', 'fail failed log']);
    expect([logged.status, logged.failure.node]).toEqual(['Failed', 'stop']);
    expect((await run(nodes, ['Start > fail', 'fail failed success'])).status).toBe('Finished');
  });

  test('in sequence the last branch decides, and in parallel any failure does', async () => {
    const hops = ['Start > fork > fail', 'fork > log'];
    const nodes = (parallel) => ({
      fork: [actions.dummyAction, {}, { parallel }],
      fail: call('fail.hpl'),
      log: say('x'),
    });
    expect((await run(nodes(false), hops)).status).toBe('Finished');
    expect((await run(nodes(true), hops)).status).toBe('Failed');
  });

  test('parallel branches run at once, and Abort stops the others', async () => {
    const nodes = {
      fork: [actions.dummyAction, {}, { parallel: true }],
      endless: call('endless.hpl'),
      rows: call('rows.hpl'),
      abort: [actions.abortAction, { message: 'Enough' }],
    };
    const done = await run(nodes, ['Start > fork > endless', 'fork > rows > abort']);
    expect([done.status, done.failure.message]).toEqual(['Failed', 'Enough']);
  });

  test('a loop goes round until its action succeeds', async () => {
    const done = await run({ try: [flaky], wait: [actions.dummyAction], end: say('${TRIES}') }, [
      'Start > try',
      'try failed wait',
      'wait > try',
      'try ok end',
    ]);
    expect([done.status, done.said]).toEqual(['Finished', ['xxx']]);
  });

  test('an endless loop can be stopped', async () => {
    const running = start({ a: [actions.dummyAction], b: [actions.dummyAction] }, ['Start > a > b > a']);
    await vi.waitFor(() => expect(running.events.length).toBeGreaterThan(100));
    running.stop();
    expect((await running.finished).status).toBe('Stopped');
  });

  test('an aborted child fails its action, and the parent goes on', async () => {
    expect(
      (await run({ child: call('abort.hwf'), no: say('handled') }, ['Start > child', 'child failed no']))
        .said,
    ).toEqual(['handled']);
  });

  test('it can start at any action', async () => {
    expect((await run({ a: say('a'), b: say('b') }, ['Start > a > b'], { startAction: 'b' })).said).toEqual([
      'b',
    ]);
  });
});

describe('refusals', () => {
  test.each([
    [{ again: Start }, [], 'needs one Start action, and test.hwf has 2'],
    [
      { a: say('a'), odd: [{ type: 'ODD', settings: {} }] },
      ['Start > a > odd'],
      "Sluice has no action of the type 'ODD'",
    ],
    [{ lost: call('lost.hpl') }, ['Start > lost'], 'lost.hpl: there is no such file'],
    [{ self: call('self.hwf') }, ['Start > self'], 'nested more than 100 deep'],
    [
      { rows: call('rows.hpl', { runConfiguration: 'spark' }) },
      ['Start > rows'],
      "no pipeline run configuration called 'spark'",
    ],
  ])('fault %# gets one message', async (nodes, hops, message) => {
    const done = await run(nodes, hops);
    expect(done.log().filter((line) => line.includes('ERROR'))).toEqual([expect.stringContaining(message)]);
    expect([done.status, done.said]).toEqual(['Failed', []]);
  });
});

describe('results', () => {
  test('rows pass through other actions, and can be cleared', async () => {
    const nodes = (clearRows) => ({
      rows: call('rows.hpl'),
      other: call('values.hwf'),
      show: call('show.hpl', { clearRows }),
    });
    const hops = ['Start > rows > other > show'];
    expect((await run(nodes(false), hops)).said.filter((line) => line.startsWith('n'))).toEqual([
      'n = 1',
      'n = 2',
    ]);
    expect((await run(nodes(true), hops)).said.filter((line) => line.startsWith('n'))).toEqual([]);
  });

  test('a child runs once for each row, with its fields as parameters', async () => {
    const each = call('show.hpl', { perRow: true, parameters: [{ name: 'P', field: 'n' }] });
    expect((await run({ rows: call('rows.hpl'), each }, ['Start > rows > each'])).said).toEqual([
      'P=1',
      'n = 1',
      'P=2',
      'n = 2',
    ]);
  });

  test("a child's log file has its own level, and is a result file", async () => {
    const logged = {
      hasLogFile: true,
      logFile: 'logs/child',
      logExtension: 'log',
      makeLogFolder: true,
      logLevel: 'Minimal',
    };
    const done = await run({ child: call('values.hwf', logged) }, ['Start > child']);
    expect(done.files).toMatchObject([
      { path: `${done.folder}/logs/child.log`, kind: 'log', origin: 'child' },
    ]);
    expect(readFileSync(done.files[0].path, 'utf8')).toMatch(
      /^.* - values - Start of workflow execution\n.* - Workflow execution finished\n$/,
    );
  });

  test('a child that is not waited for cannot fail its action, but is let finish', async () => {
    const done = await run({ child: call('fail.hpl', { wait: false }) }, ['Start > child']);
    expect([done.status, done.log().join().includes('Aborting')]).toEqual(['Finished', true]);
  });
});

describe('variables', () => {
  test.each([
    ['values.hpl', {}, 'P=set Q=set U=set'],
    ['values.hpl', listed({ P: '${P}!', Q: '', U: 'given' }), 'P=set! Q=set U=given'],
    ['values.hpl', { passParameters: false }, 'P=default Q= U=set'],
    ['values.hwf', {}, 'P=set Q= U=set'],
    ['values.hwf', listed({ Q: 'given', U: 'given' }), 'P=set Q=given U=set'],
    ['values.hwf', { passParameters: false }, 'P=default Q= U=set'],
  ])('reach %s with %j', async (file, settings, expected) => {
    const done = await run({ set: set({ P: 'set', Q: 'set', U: 'set' }), child: call(file, settings) }, [
      'Start > set > child',
    ]);
    expect(done.said).toEqual([expected]);
  });

  test('a parameter takes the given value, else a variable, else its default', async () => {
    const properties = { parameters: ['A', 'B', 'C'].map((name) => ({ name, defaultValue: 'default' })) };
    const options = {
      properties,
      parameters: { A: 'given', D: 'extra' },
      variables: { A: 'variable', B: 'variable' },
    };
    expect((await run({ say: say('${A} ${B} ${C} ${D}') }, ['Start > say'], options)).said).toEqual([
      'given variable default extra',
    ]);
  });

  test.each([
    ['PARENT_WORKFLOW', ['from a row', '${V}']],
    ['GP_WORKFLOW', ['from a row', 'from a row']],
    ['JVM', ['from a row', 'from a row']],
  ])('one set by a pipeline for %s is seen that far up', async (scope, expected) => {
    const files = {
      'set.hpl': pipelineOf({ one, set: [setVariable, { fields: [{ field: 'f', variable: 'V', scope }] }] }, [
        'one > set',
      ]),
      'middle.hwf': workflowOf({ Start, set: call('set.hpl'), say: say('${V}') }, ['Start > set > say']),
    };
    expect(
      (await run({ middle: call('middle.hwf'), say: say('${V}') }, ['Start > middle > say'], { files })).said,
    ).toEqual(expected);
  });

  test('come from a properties file too', async () => {
    const files = { 'a.properties': '# note\nA = one \\\n   two\nB:${A}\\u00e9\n\nC\\ D x' };
    const done = await run(
      { set: [actions.setVariables, { file: 'a.properties' }], say: say('${B}|${C D}') },
      ['Start > set > say'],
      { files },
    );
    expect(done.said).toEqual(['one twoé|x']);
  });

  test('cannot be set in a parent that is not there', async () => {
    expect(
      (await run({ set: set({ A: '1' }, 'PARENT_WORKFLOW') }, ['Start > set'])).failure.message,
    ).toContain('no parent workflow');
  });
});
