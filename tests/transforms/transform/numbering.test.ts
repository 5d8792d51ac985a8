import { fieldsChangeSequence, numberRange } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { runOnRows } from '../../support/batch-sizes';

describe('Number range', () => {
  const ranges = [
    { upper: '1', name: 'low' },
    { lower: '1', upper: '2.5', name: 'mid' },
    { lower: '2e0', name: 'high' },
  ];

  test('names the ranges that hold a value, from their lower bound on', async () => {
    const rows = ['-5', '1', '2', '2.5', null, 'x'];
    const { last, rejected } = await runOnRows(numberRange, { source: 'a', ranges }, ['a String'], rows, {
      errorHop: {},
    });
    expect([last, rejected[0].at(-1)]).toEqual([
      ['low', 'mid', 'mid,high', 'high', 'unknown'],
      'NumberRange001',
    ]);
  });

  test('refuses a bound that is no number', async () => {
    const { failure } = await runOnRows(
      numberRange,
      { source: 'a', ranges: [{ lower: '1,5' }] },
      ['a Number'],
      [],
    );
    expect(failure.message).toContain("The bound '1,5'");
  });
});

describe('Add value fields changing sequence', () => {
  test.each([
    [{ keys: [{ name: 'a' }], start: '5', step: '-2' }, [5n, 3n, 1n, 5n, 5n, 3n]],
    [{}, [1n, 2n, 1n, 1n, 1n, 2n]],
  ])('with %j counts %s', async (settings, numbers) => {
    const rows = [
      ['a', 1n],
      ['a', 1n],
      ['a', 2n],
      ['A', 2n],
      [null, 2n],
      [null, 2n],
    ];
    expect((await runOnRows(fieldsChangeSequence, settings, ['a String', 'b Integer'], rows)).last).toEqual(
      numbers,
    );
  });
});
