import { stringCut } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { runOnRows } from '../../support/batch-sizes';

describe('Strings cut', () => {
  test.each([
    ['0', '2', ['ab', 'éb', 'a']],
    ['2', '2', ['', '', null]],
    ['3', '1', [null, null, null]],
    ['1', '99', ['bcde', 'b😀', '']],
    ['1', '', [null, null, null]],
    ['0', '-2', ['de', '😀', 'a']],
    ['-1', '-3', ['cd', 'b?', '']],
    ['-7', '-9', [null, null, null]],
    ['2', '-2', ['abcde', 'éb😀', 'a']],
    ['x', '0', ['abcde', 'éb😀', 'a']],
  ])('from %j to %j gives %j', async (from, to, results) => {
    const cuts = [{ source: 'a', from, to, result: 'b' }];
    const { last, fields } = await runOnRows(
      stringCut,
      { cuts },
      ['a String'],
      ['abcde', 'éb😀', 'a', '', null],
    );
    expect([last, fields[1].length]).toEqual([[...results, '', null], 100]);
  });
});
