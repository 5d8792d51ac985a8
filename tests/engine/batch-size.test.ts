import { batchRowsFor } from '$lib/engine/pipeline/batch-size';
import { expect, test } from 'vitest';

test.each([
  [2, 10, 16_384, 10],
  [2, 0, 16_384, 1],
  [2, 10_000, undefined, 4096],
  [2, 10_000, 16_384, 16_384],
  [16, 10_000, 16_384, 8192],
  [1000, 10_000, 16_384, 4096],
])('%i fields with a row set of %i and a limit of %s give batches of %i', (width, rowSet, most, rows) => {
  const transforms = [{ outputFields: [] }, { outputFields: Array(width) }];
  expect(batchRowsFor(transforms, rowSet, most)).toBe(rows);
});
