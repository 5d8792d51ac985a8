import { repeatFields } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { runOnRows } from '../../support/batch-sizes';

const ROWS = [
  [1n, 'a', 'y'],
  [1n, '', 'y'],
  [1n, null, 'x'],
  [1n, 'd', 'y'],
  [2n, null, 'y'],
  [2n, 'f', 'x'],
  [2n, null, 'y'],
];
const run = (repeat, keys, rows = ROWS) =>
  runOnRows(
    repeatFields,
    { keys, repeats: [{ source: 'a', result: 'z', markField: 'k', mark: 'x', ...repeat }] },
    ['g Integer', 'a String', 'k String'],
    rows,
  );

describe('Repeat fields', () => {
  test.each([
    ['previous', [{ name: 'g' }], ['a', 'a', 'a', 'a', null, null, null]],
    ['previous_when_null', [{ name: 'g' }], ['a', 'a', 'a', 'd', null, 'f', 'f']],
    ['previous_when_null', [], ['a', 'a', 'a', 'd', 'd', 'f', 'f']],
    ['current_when_indicated', [{ name: 'g' }], ['a', 'a', null, null, null, 'f', 'f']],
  ])('%s by %j gives %j', async (rule, keys, results) => {
    expect((await run({ rule }, keys)).last).toEqual(results);
  });

  test('fails on a row with no mark', async () => {
    const { failure } = await run({ rule: 'current_when_indicated' }, [], [...ROWS, [2n, 'a', null]]);
    expect(failure).toMatchObject({ row: 8, field: 'k' });
  });
});
