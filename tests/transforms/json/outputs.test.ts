import { enhancedJsonOutput, jsonOutput } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { writeDocument } from '../../support/documents';
import { batchOf } from '../../support/flows';

const listed = (...names) => names.map((name) => ({ name, element: name }));

test('JSON output writes a file and a value for each block', async () => {
  const { written, output } = await writeDocument(jsonOutput, {
    operation: 'both',
    blockRows: '2',
    fields: listed('k', 'i'),
  });
  const blocks = ['{"data":[{"i":1,"k":"a"},{"i":2,"k":"a"}]}', '{"data":[{"i":3,"k":"b"}]}'];
  expect(written).toEqual({ 'o_0.json': blocks[0], 'o_1.json': blocks[1] });
  expect(output).toEqual([
    ['a', 2n, blocks[0]],
    [null, null, blocks[1]],
  ]);
});

describe('Enhanced JSON output', () => {
  const write = (settings, input) =>
    writeDocument(enhancedJsonOutput, { fields: listed('i'), ...settings }, input);

  test('writes two files for three rows that split after every two', async () => {
    expect((await write({ splitEvery: 2 })).written).toEqual({
      'o_0.json': '[{"i":1},{"i":2}]',
      'o_1.json': '{"i":3}',
    });
  });

  test('gives a row for each group, and keeps every group in the file', async () => {
    const { written, output } = await write({
      operation: 'both',
      keys: listed('k'),
      result: 'v',
      sizeField: 'n',
    });
    expect(output).toEqual([
      ['a', '[{"i":1},{"i":2}]', 17n],
      ['b', '{"i":3}', 7n],
    ]);
    expect(written['o.json']).toBe('[{"k":"a","v":[{"i":1},{"i":2}]},{"k":"b","v":{"i":3}}]');
  });

  test('indents, and gathers columns', async () => {
    const { written } = await write({ block: 'B', pretty: true, byColumn: true });
    expect(written['o.json']).toBe('{\n  "B" : {\n    "i" : [ 1, 2, 3 ]\n  }\n}');
  });

  test('embeds and merges JSON, and keeps its integers exact', async () => {
    const input = batchOf(['x String', 'y String'], [['[9007199254740993]', '{"q":1}']]);
    const fields = [
      { name: 'x', isJson: true },
      { name: 'y', isJson: true, merges: true },
    ];
    expect((await write({ fields }, input)).written['o.json']).toBe('{"x":[9007199254740993],"q":1}');
  });
});
