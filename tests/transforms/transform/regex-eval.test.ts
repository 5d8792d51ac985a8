import { regexEval } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { runOnRows } from '../../support/batch-sizes';

const run = (settings, texts, options) =>
  runOnRows(
    regexEval,
    { source: 'a', pattern: '(\\w*)-(\\w+)?', ...settings },
    ['a String', 'q Integer'],
    texts.map((text) => [text, 5n]),
    options,
  );
const groups = [
  { name: 'p', nullText: 'NA', fallback: 'd' },
  { name: 'q', type: 'Integer', fallback: '9' },
];

describe('Regex evaluation', () => {
  test.each([
    [{ pattern: 'b' }, 'abc', false],
    [{ pattern: '.*' }, null, false],
    [{ pattern: 'é', ignoresCase: true }, 'É', false],
    [
      { pattern: 'é . b # c', ignoresCase: true, unicodeCase: true, comments: true, dotAll: true },
      'É\nB',
      true,
    ],
    [{ pattern: 'a$\\n^b', multiline: true }, 'a\nb', true],
    [{ pattern: 'a.', unixLines: true }, 'a\r', true],
    [{ pattern: 'é', canonical: true }, 'e\u0301', true],
    [{ pattern: '${V}', usesVariables: true }, 'x', true],
  ])('with %j, %j gives %j', async (settings, text, matches) => {
    expect((await run(settings, [text], { variables: { V: 'x' } })).last).toEqual([matches]);
  });

  test('gives defaults to text that does not match, and not to nulls', async () => {
    const { output } = await run({ captures: true, groups, replaces: false }, ['a-1', 'NA-', 'zz', null]);
    expect(output.map((row) => row.slice(2))).toEqual([
      [true, 'a', 1n],
      [true, 'd', 9n],
      [false, 'd', 9n],
      [false, null, null],
    ]);
  });

  test('overwrites a field only where its group finds something', async () => {
    const { output, rejected } = await run({ captures: true, groups, result: '' }, ['a-1', 'b-', 'c-x'], {
      errorHop: {},
    });
    expect(output).toEqual([
      ['a-1', 1n, 'a'],
      ['b-', 5n, 'b'],
    ]);
    expect(rejected[0].at(-1)).toBe('REGEX001');
  });

  test('needs a field for each group', async () => {
    expect((await run({ captures: true, groups: groups.slice(1) }, [])).failure.message).toContain(
      'groups number 2',
    );
  });
});
