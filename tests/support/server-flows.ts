// Flows that the tests of servers and remote runs share.
import { pipelineAction, start } from '$lib/actions/declarations';
import {
  csvInput,
  dummy,
  rowGenerator,
  sequence,
  textFileOutput,
  writeToLog,
} from '$lib/transforms/declarations';
import { pipelineOf, workflowOf } from './flows';

export const counting = (rows = 3, name = 'counting') =>
  pipelineOf(
    {
      make: [rowGenerator, { limit: `${rows}` }],
      number: [sequence],
      say: [writeToLog, { message: 'hello ${WHO}' }],
    },
    ['make > number > say'],
    { name, parameters: [{ name: 'WHO', defaultValue: 'nobody' }] },
  );

export const endless = (name = 'endless') =>
  pipelineOf(
    { make: [rowGenerator, { neverEnding: true, interval: '10' }], number: [sequence], end: [dummy] },
    ['make > number > end'],
    { name },
  );

export const reading = (path, type = 'String') => [
  csvInput,
  {
    path,
    fields: [
      { name: 'id', type: 'Integer' },
      { name: 'name', type },
    ],
  },
];

export const copying = (from = '${PROJECT_HOME}/data/in.csv', { type, output, name = 'copy' } = {}) =>
  pipelineOf(
    {
      read: reading(from, type),
      write: [
        textFileOutput,
        { path: '${PROJECT_HOME}/out/copy', extension: 'csv', lineEnd: 'UNIX', ...output },
      ],
    },
    ['read > write'],
    { name },
  );

/** Each step is a Pipeline action's settings, or a whole node. */
export function calling(...steps) {
  const nodes = Object.fromEntries(
    steps.map((step, index) => [`step ${index}`, Array.isArray(step) ? step : [pipelineAction, step]]),
  );
  const names = Object.keys(nodes);
  return workflowOf(
    { Start: [start], ...nodes },
    ['Start > step 0', ...names.slice(1).map((name, index) => `${names[index]} ok ${name}`)],
    { name: 'calling' },
  );
}
