import type { Column } from '../column';

const MAX_BATCH_BYTES = 16 << 20;

/** How many rows a batch may have where it can repeat any row of these columns, as a lookup or a join does. */
export function repeatLimit(columns: readonly Column[]): number {
  const widest = columns.reduce(
    (sum, column) => sum + (column.layout === 'bytes' ? widestCell(column.offsets) : 0),
    1,
  );
  return Math.ceil(MAX_BATCH_BYTES / widest);
}

function widestCell(offsets: Int32Array): number {
  let widest = 0;
  for (let row = 1; row < offsets.length; row++) widest = Math.max(widest, offsets[row] - offsets[row - 1]);
  return widest;
}
