import { javascriptAction, pipelineAction, start } from '$lib/actions/declarations';
import { rowsToResult } from '$lib/transforms/declarations';
import { expect, test, vi } from 'vitest';
import { folderWith, runFlow, startFlow } from '../support/engine';
import { pipelineOf, workflowOf } from '../support/flows';
import { numbered } from '../support/transforms';

function scripts(...texts) {
  const nodes = Object.fromEntries(texts.map((script, at) => [`s${at}`, [javascriptAction, { script }]]));
  return workflowOf({ start: [start], ...nodes }, [['start', ...Object.keys(nodes)].join(' > ')]);
}

async function outcomeOf(flow, options = {}) {
  const { log, failure } = await runFlow(flow, options);
  return (
    failure?.message ??
    log()
      .findLast((line) => line.includes('Finished action'))
      .includes('result=[true]')
  );
}

test.each([
  ['"false"', true],
  ['0', false],
  ['var x = 1', false],
  ['if (errors == 0) { true } else { false }', true],
  ['1;\nthrow "no"', expect.stringContaining('Line 2 of the script: no')],
])('%j gives %j', async (script, expected) => expect(await outcomeOf(scripts(script))).toEqual(expected));

test("sets the workflow's variables, whose values are Java's strings", async () => {
  const check =
    'var v = parent_workflow.getVariable("V"); v.length() == 3 && v.replaceAll("[a-b]", "").equals("c")';
  expect(await outcomeOf(scripts('parent_workflow.setVariable("V", "abc")', check))).toBe(true);
});

test('sees the rows, counts and log of the pipeline before it', async () => {
  const folder = folderWith({
    'p.hpl': pipelineOf({ ...numbered(3), keep: [rowsToResult] }, ['rows > numbers > keep']),
  });
  const script =
    'rows[2].getInteger("n", 0) == 3 && lines_written == 3 && previous_result.getLogText().contains("numbers.0 - ")';
  const nodes = {
    start: [start],
    run: [pipelineAction, { file: 'p.hpl' }],
    test: [javascriptAction, { script }],
  };
  expect(await outcomeOf(workflowOf(nodes, ['start > run > test']), { folder })).toBe(true);
});

test('refuses a Java class before any action runs', async () => {
  const { log, failure } = await runFlow(scripts('log.logBasic("ran")', 'new java.io.File("a").exists()'));
  expect(failure.message).toContain('java.io.File is not supported');
  expect(log().join()).not.toContain('Starting action');
});

test('stops in an endless loop that catches everything', async () => {
  const run = startFlow(scripts('log.logBasic("looping"); for (;;) try { while (true); } catch (e) {}'));
  await vi.waitFor(() => expect(run.log().join()).toContain('looping'), 30_000);
  run.stop();
  expect((await run.finished).status).toBe('Stopped');
});
