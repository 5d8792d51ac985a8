import { yamlInput } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { readDocument, readDropped } from '../../support/documents';

const read = (...given) => readDocument(yamlInput, ...given);

test.each([
  ['"@id": 1\na b: 2\nc.d: 3', ['@id', 'a b', 'c.d'], [['1', '2', '3']]],
  ['a: 1\n---\na: 2\n---\nb: 3', ['a'], [['1'], ['2'], [null]]],
  ['- a: 1\n- a: 2', ['a'], [['1'], ['2']]],
  ['- a: 1\r  b: 2\r', ['b'], [['2']]],
  [
    'h: yes\nl: [{y: n}, {y: 010}]',
    ['h', 'l[*].y'],
    [
      ['true', 'n'],
      ['true', '8'],
    ],
  ],
  ['a: &b {c: [1, 2]}\nd: {<<: *b, e: 1.50}', ['d'], [['{c:  [1, 2],e:  1.5}']]],
  [
    't: 1970-01-02\ni: 9007199254740993',
    [
      ['t', 'Date'],
      ['i', 'Integer'],
    ],
    [[86_400_000, 9007199254740993n]],
  ],
])('reads %j', async (yaml, paths, rows) => {
  expect((await read(yaml, paths)).output).toEqual(rows);
});

test('refuses bad syntax by its line, and aliases that explode', async () => {
  expect((await read('a: 1\nb: "x', ['a'])).failure.message).toMatch(/Line 2 of .*not YAML/);
  const levels = Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`);
  expect((await read(['a0: &a0 x', ...levels].join('\n'), ['a12'])).failure.message).toContain(
    'aliases expand',
  );
});

test('sets itself up from a file', async () => {
  const { output } = await readDropped(yamlInput, 'people:\n- {name: Ann, age: 3}\n- {name: Bo}');
  expect(output).toEqual([
    ['Ann', 3n],
    ['Bo', null],
  ]);
});
