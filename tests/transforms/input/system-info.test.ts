import { pipelineAction, start } from '$lib/actions/declarations';
import { timeZone } from '$lib/data/masks/time-zone';
import { rowGenerator, rowsToResult, systemInfo } from '$lib/transforms/declarations';
import { periodStart } from '$lib/transforms/input/system-dates';
import { FACTS } from '$lib/transforms/input/system-facts';
import { hostname } from 'node:os';
import { describe, expect, test } from 'vitest';
import { folderWith, runFlow } from '../../support/engine';
import { batchOf, pipelineOf, runTransform, workflowOf } from '../../support/flows';

const asking = (facts) => ({ fields: facts.map((fact) => ({ name: fact || 'nothing', fact })) });

describe('Get system info', () => {
  test.each([
    ['day', 1, '2024-03-31T22:00'],
    ['day', 0, '2024-03-30T23:00'],
    ['week', -1, '2024-03-23T23:00'],
    ['month', -1, '2024-01-31T23:00'],
    ['quarter', -1, '2023-09-30T22:00'],
    ['year', 1, '2024-12-31T23:00'],
  ])('on the day that summer time starts in Paris, %s %i starts at %s UTC', (period, shift, start) => {
    expect(periodStart(Date.parse('2024-03-31T10:00Z'), period, shift, 0, timeZone('Europe/Paris'))).toBe(
      Date.parse(`${start}Z`),
    );
  });

  test('gives every kind in one row, where no hop comes in', async () => {
    const before = Date.now();
    const { output } = await runTransform(systemInfo, asking(Object.keys(FACTS)));
    const got = Object.fromEntries(Object.keys(FACTS).map((fact, index) => [fact, output[0][index]]));
    expect(output).toHaveLength(1);
    expect(got).toMatchObject({
      ' pipeline name': 'test',
      Hostname: hostname(),
      'Current PID': BigInt(process.pid),
      'copy of transform': 0n,
      'previous result result': false,
      'workflow end date range': null,
      'today end': got['tomorrow start'] - 1,
      'last week end': got['this week start'] - 1,
    });
    expect(new Date(got['this week open end']).getDay()).toBe(5);
    expect(got['system date (fixed)']).toBeGreaterThanOrEqual(before);
    expect(got['system date (variable)']).toBeGreaterThanOrEqual(got['system date (fixed)']);
  });

  test.each([[[]], [[['a'], ['b']]]])('adds to the rows %j', async (rows) => {
    const { output } = await runTransform(systemInfo, asking([' pipeline name']), {
      input: batchOf(['a String'], rows),
    });
    expect(output).toEqual(rows.map((row) => [...row, 'test']));
  });

  test('tells of the action before', async () => {
    const facts = ['result', 'entry nr', 'nr lines written', 'nr rows', 'log text'].map(
      (fact) => `previous result ${fact}`,
    );
    const folder = folderWith({
      'rows.hpl': pipelineOf({ rows: [rowGenerator, { limit: '3' }], keep: [rowsToResult] }, ['rows > keep']),
      'info.hpl': pipelineOf({ info: [systemInfo, asking([...facts, 'workflow end date range'])] }),
    });
    const nodes = {
      start: [start],
      rows: [pipelineAction, { file: 'rows.hpl' }],
      info: [pipelineAction, { file: 'info.hpl' }],
    };
    const { rows } = await runFlow(workflowOf(nodes, ['start > rows > info']), { folder });
    expect(rows('info')).toEqual([[true, 2n, 3n, 3n, expect.stringContaining('W=3'), expect.any(Number)]]);
  });
});
