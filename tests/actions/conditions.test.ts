import * as actions from '$lib/actions/declarations';
import { expect, test, vi } from 'vitest';
import { runAction, startAction } from '../support/actions';

const OUTCOMES = { yes: [true, 0], no: [false, 0], error: [false, 1], 'yes, with an error': [true, 1] };
const files = { 'src/a.txt': 'A', 'src/b.csv': 'BB', 'src/sub/c.txt': 'CCC', 'deep/s/x': 'x'.repeat(1536) };
const inSrc = { searches: [{ path: 'src' }], test: 'equal' };

test.each([
  ['fileExists', { file: 'src' }, 'yes'],
  ['fileExists', { file: 'x' }, 'no'],
  ['filesExist', { searches: [{ path: 'src' }, { path: 'x' }] }, 'no'],
  ['filesExist', { searches: [{ path: 'src', include: 'c.*' }] }, 'no'],
  ['filesExist', { searches: [{ path: 'src', include: 'c.*', subfolders: true }] }, 'yes'],
  ['filesExist', { searches: [{ path: 'src', exclude: '.*' }] }, 'no'],
  ['folderIsEmpty', { folder: 'deep' }, 'yes'],
  ['folderIsEmpty', { folder: 'deep', subfolders: true }, 'no'],
  ['folderIsEmpty', { folder: 'src', hasWildcard: true, wildcard: 'c.*' }, 'yes'],
  ['folderIsEmpty', { folder: 'x' }, 'error'],
  ['evalFilesMetrics', { ...inSrc, value: '3' }, 'yes'],
  ['evalFilesMetrics', { ...inSrc, value: '2', measure: 'count', unit: 'kbytes' }, 'yes'],
  ['evalFilesMetrics', { ...inSrc, test: 'between', least: '4', most: '9' }, 'no'],
  ['evalFilesMetrics', { ...inSrc, test: 'inlist', value: '1, 3' }, 'yes'],
  ['evalFilesMetrics', { ...inSrc, value: 'x' }, 'error'],
  [
    'evalFilesMetrics',
    { ...inSrc, searches: [{ path: 'deep', subfolders: true }], unit: 'kbytes', value: '1.5' },
    'yes',
  ],
  ['evalFilesMetrics', { ...inSrc, searches: [{ path: 'x' }], value: '0' }, 'yes, with an error'],
  ['evalFilesMetrics', { ...inSrc, source: 'filenamesresult', resultWildcard: 'b.*', value: '2' }, 'yes'],
  [
    'evalFilesMetrics',
    {
      ...inSrc,
      source: 'previousresult',
      pathField: 'f0',
      wildcardField: 'f1',
      subfoldersField: 'f2',
      value: '4',
    },
    'yes',
  ],
  ['simpleEval', { field: 'F0', value: 'src' }, 'yes'],
  ['simpleEval', { field: 'f3', value: '' }, 'yes'],
  ['simpleEval', { field: 'lost' }, 'error'],
  ['simpleEval', { source: 'variable', variable: 'UNSET', value: '' }, 'no'],
  ['simpleEval', { source: 'variable', variable: '${UNSET}', onlyIfSet: true }, 'no'],
  ['simpleEval', { source: 'variable', variable: '${BLANK}', onlyIfSet: true }, 'yes'],
])('%s %j: %s', async (name, settings, outcome) => {
  const given = {
    files,
    rows: [['src', '.*txt', 'Y', null]],
    resultFiles: ['src/a.txt', 'src/b.csv'],
    variables: { BLANK: '' },
  };
  expect((await runAction(actions[name], settings, given)).outcome).toEqual(OUTCOMES[outcome]);
});

const date = { type: 'datetime', mask: 'yyyy-MM-dd' };

test.each([
  ['ab', { textTest: 'different', value: 'AB' }, 'yes'],
  ['ab', { textTest: 'notcontains', value: 'b' }, 'no'],
  ['ab', { textTest: 'notstatwith', value: 'b' }, 'yes'],
  ['ab', { textTest: 'endswith', value: 'b' }, 'yes'],
  ['ab', { textTest: 'regexp', value: 'a' }, 'no'],
  ['b', { textTest: 'inlist', value: 'a, b' }, 'yes'],
  [' 1e2 ', { type: 'number', value: '100.0' }, 'yes'],
  ['9', { type: 'number', test: 'smaller', value: '10' }, 'yes'],
  ['', { type: 'number', value: '0' }, 'error'],
  ['2', { type: 'number', test: 'between', least: '1', most: '2' }, 'yes'],
  ['2', { type: 'number', test: 'between', least: '2', most: '2' }, 'error'],
  ['2', { type: 'number', test: 'notinlist', value: '1,2.0' }, 'no'],
  ['2020-01-32', { ...date, value: '2020-02-01' }, 'yes'],
  ['2020-01-02', { ...date, test: 'inlist', value: '2020-01-01, 2020-01-02' }, 'yes'],
  ['soon', { ...date, value: '2020-02-01' }, 'error'],
  ['1/2/20, 3:04 PM', { type: 'datetime', test: 'greater', value: '1/2/20, 4:04 AM' }, 'yes'],
  ['1', { type: 'boolean' }, 'yes'],
  ['x', { type: 'boolean', truth: 'false' }, 'yes'],
  ['', { type: 'boolean' }, 'error'],
])('Simple evaluation of %j, %j: %s', async (V, settings, outcome) => {
  const done = await runAction(
    actions.simpleEval,
    { source: 'variable', variable: 'V', ...settings },
    { variables: { V } },
  );
  expect(done.outcome).toEqual(OUTCOMES[outcome]);
});

test('Simple evaluation keeps a secret out of the log', async () => {
  const done = await runAction(
    actions.simpleEval,
    { source: 'variable', variable: 'DB_PASSWORD' },
    { variables: { DB_PASSWORD: 'hunter2' } },
  );
  expect([done.outcome, done.log().join().includes('hunter2')]).toEqual([OUTCOMES.no, false]);
});

test('Wait for ends after its time, or at a stop', async () => {
  expect((await runAction(actions.delayAction, { time: '0' })).outcome).toEqual(OUTCOMES.yes);
  const running = startAction(actions.delayAction, { time: '1', unit: '2' });
  await vi.waitFor(() => expect(running.log().join()).toContain('[subject]'));
  running.stop();
  expect((await running.finished).status).toBe('Stopped');
});
