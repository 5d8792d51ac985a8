import { fieldSplitter, splitToRows } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { runOnRows } from '../../support/batch-sizes';

describe('Split fields', () => {
  const pieces = [{ name: 'p' }, { name: 'q' }];
  const run = (settings, rows) =>
    runOnRows(fieldSplitter, { source: 'a', pieces, ...settings }, ['a String'], rows);

  test.each([
    [{}, 'a,b,c', ['a', 'b']],
    [{}, ', ', [null, '']],
    [{}, null, [null, null]],
    [{ enclosure: '"' }, '"a,b",c', ['"a,b"', 'c']],
    [{ enclosure: '"' }, 'a,"b,c', ['a', '"b,c']],
    [{ escape: '\\' }, 'a\\,b,c', ['a,b', 'c']],
    [
      {
        pieces: [
          { name: 'p', prefix: 'a=', dropsPrefix: true },
          { name: 'q', prefix: 'b=' },
        ],
      },
      'b=2,a=1',
      ['1', 'b=2'],
    ],
  ])('with %j splits %j into %j', async (settings, text, row) => {
    expect((await run(settings, [text])).output).toEqual([row]);
  });

  test('reads types, null texts and defaults', async () => {
    const typed = [{ name: 'p', type: 'Integer', trim: 'both', nullText: '10', fallback: '7' }];
    expect((await run({ pieces: typed }, [' 2 ', '10', '1', null])).last).toEqual([2n, 7n, 1n, 7n]);
    expect((await run({ pieces: typed }, ['1', '1', 'x'])).failure).toMatchObject({
      row: 3,
      field: 'p',
      value: 'x',
    });
  });

  test('puts the new fields in the place of the old', async () => {
    const settings = { source: 'a', pieces: [{ name: 'a' }, { name: 'z' }] };
    const { fields } = await runOnRows(
      fieldSplitter,
      settings,
      ['x String', 'a String', 'z String'],
      [['', '', '']],
    );
    expect(fields.map(({ name }) => name)).toEqual(['x', 'a', 'z_1', 'z']);
  });
});

describe('Split field to rows', () => {
  test.each([
    [{}, ['a 1', 'b 2', ' 3', ' 1', 'c. d 1']],
    [{ restarts: false }, ['a 1', 'b 2', ' 3', ' 4', 'c. d 5']],
    [{ separator: '[;.] ?', isRegex: true }, ['a 1', 'b 2', ' 3', ' 1', 'c 1', 'd 2']],
    [{ separator: '(?=[ab])', isRegex: true }, ['a; 1', 'b; 2', ' 1', 'c. d 1']],
  ])('with %j gives %j', async (own, results) => {
    const settings = { source: 'a', result: 'p', numbers: true, numberField: 'n', ...own };
    const { output } = await runOnRows(splitToRows, settings, ['a String'], ['a;b;', null, 'c. d']);
    expect(output.map(([, piece, number]) => `${piece} ${number}`)).toEqual(results);
  });
});
