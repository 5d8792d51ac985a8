import {
  abort,
  dummy,
  getVariable,
  mappingInput,
  mappingOutput,
  simpleMapping,
} from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { folderWith, runFlow } from '../../support/engine';
import { batchOf, pipelineOf, runTransform } from '../../support/flows';
import { numbered } from '../../support/transforms';

const mappingOf = (middle, needed = []) =>
  pipelineOf(
    { in: [mappingInput, { fields: needed.map((name) => ({ name })) }], middle, out: [mappingOutput] },
    ['in > middle > out'],
  );
const files = {
  'greet.hpl': mappingOf([getVariable, { fields: [{ name: 'v', value: '${V}' }] }], ['x']),
  'same.hpl': mappingOf([dummy]),
  'fail.hpl': mappingOf([abort]),
  'self.hpl': mappingOf([simpleMapping, { file: 'self.hpl' }]),
};
const input = batchOf(['a String', 'b String'], [['1', '2']]);
const map = (settings) => runTransform(simpleMapping, settings, { input, folder: folderWith(files) });

test.each([
  [true, ['a', 'b', 'w']],
  [false, ['a', 'x', 'w']],
])('fields are renamed on the way in and out (names restored: %s)', async (restoresNames, names) => {
  const { output, fields } = await map({
    file: 'greet.hpl',
    restoresNames,
    inputs: [{ from: 'b', to: 'x' }],
    outputs: [{ from: 'v', to: 'w' }],
    parameters: [{ name: 'V', value: 'hello' }],
  });
  expect(output).toEqual([['1', '2', 'hello']]);
  expect(fields.map(({ name }) => name)).toEqual(names);
});

test.each([
  ['greet.hpl', "needs a field that it is not given. There is no field named 'x'"],
  ['fail.hpl', "fail.hpl failed. Transform 'middle'"],
  ['self.hpl', 'nested more than 100 deep'],
])('%s is refused', async (file, message) => {
  expect((await map({ file })).failure.message).toContain(message);
});

test.each(['Local', 'LocalSingle'])(
  'rows stream through in order with %s, and a failure ends a long stream',
  async (engine) => {
    const folder = folderWith(files);
    const through = (file, count) =>
      runFlow(pipelineOf({ ...numbered(count), map: [simpleMapping, { file }] }, ['rows > numbers > map']), {
        folder,
        engine,
        batchRows: 10,
      });
    expect((await through('same.hpl', 500)).rows('map').every(([n], row) => n === BigInt(row + 1))).toBe(
      true,
    );
    expect((await through('fail.hpl', 1e11)).status).toBe('Failed');
  },
);

test('on its own, a mapping says what it lacks', async () => {
  expect((await runFlow(files['same.hpl'])).failure.message).toContain('only when a Simple mapping calls');
});
