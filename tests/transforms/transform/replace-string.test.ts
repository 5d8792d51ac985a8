import { replaceString } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { runOnRows } from '../../support/batch-sizes';
import fc from 'fast-check';

const run = (lines, rows, specs = ['a String'], options) =>
  runOnRows(replaceString, { lines: lines.map((line) => ({ source: 'a', ...line })) }, specs, rows, options);

describe('Replace in string', () => {
  test.each([
    [{ search: 'a', replacement: '\\x' }, 'a.A', '\\x.\\x'],
    [{ search: 'a', replacement: 'x', matchesCase: true }, 'aAa', 'xAx'],
    [{ search: 'é', replacement: 'x' }, 'é É', 'x É'],
    [{ search: 'é', replacement: 'x', unicode: true }, 'é É', 'x x'],
    [{ search: '.', replacement: '[$0]' }, 'a.b', 'a[.]b'],
    [{ search: 'USD', replacement: '$5 $' }, 'usd', '$5 $'],
    [{ search: '', replacement: '-' }, 'ab', '-a-b-'],
    [{ search: 'a', replacement: 'x', wholeWord: true }, 'a aa a_', 'x aa a_'],
    [{ search: 'a|b', replacement: 'x', wholeWord: true, isRegex: true }, 'aa', 'xa'],
    [{ search: '(?<d>\\d)(\\w)', replacement: '$2\\${d}$', isRegex: true }, '1a', 'a\\1$'],
    [{ search: 'a', replacement: 'x', removes: true }, 'ab', 'b'],
  ])('%j turns %j into %j, and leaves null', async (line, text, result) => {
    expect((await run([line], [text, null, text])).last).toEqual([result, null, result]);
  });

  test('finds on bytes what the expression finds', async () => {
    const text = (minLength) =>
      fc.string({ unit: fc.constantFrom(...'aAbé😀'), minLength, maxLength: 3 + 5 * !minLength });
    await fc.assert(
      fc.asyncProperty(
        fc.array(text(0), { minLength: 1 }),
        text(1),
        fc.boolean(),
        async (rows, search, matchesCase) => {
          const line = { search, matchesCase, replacement: 'é-' };
          const { output } = await run(
            [
              { ...line, result: 'b' },
              { ...line, result: 'c', isRegex: true },
            ],
            rows,
          );
          for (const [, plain, regex] of output) expect(plain).toBe(regex);
        },
      ),
      { numRuns: 15 },
    );
  });

  test('applies each line to what those above left', async () => {
    const lines = [
      { search: 'a', replacement: 'b' },
      { search: 'b', replacement: 'c', result: 'a' },
    ];
    const { output, fields } = await run(lines, ['ab']);
    expect([output, fields[1].name]).toEqual([[['bb', 'cc']], 'a_1']);
  });

  test('replaces with a field, unless that is null', async () => {
    const rows = [
      ['1x', 5n],
      ['1x', null],
    ];
    const { output } = await run([{ search: 'x', replacementField: 'n' }], rows, ['a String', 'n Integer']);
    expect(output.map(([text]) => text)).toEqual(['15', '1x']);
  });

  test('rejects a row whose replacement names no group', async () => {
    const line = { search: '1', replacement: '$2', isRegex: true };
    const { output, rejected } = await run([line], ['1', '3'], undefined, { errorHop: {} });
    expect([output, rejected[0].at(-1)]).toEqual([[['3']], 'ReplaceString001']);
  });
});
