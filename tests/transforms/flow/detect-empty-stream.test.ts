import { detectEmptyStream } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { batchOf, runTransform } from '../../support/flows';

test.each([
  [[], [[null, null]]],
  [[[1n, 'a']], []],
])('gives a row of nulls only for no rows', async (rows, expected) => {
  expect(
    (await runTransform(detectEmptyStream, {}, { input: batchOf(['n Integer', 's String'], rows) })).output,
  ).toEqual(expected);
});
