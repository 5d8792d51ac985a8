import type { TransformPlan } from './executor';

export const USUAL_BATCH_ROWS = 4096;
/** Only narrow rows go in larger batches. */
const CELLS_IN_A_LARGE_BATCH = 1 << 17;

/** A row set size counts only below the usual batch. Each batch costs two messages a hop, so larger ones are faster. */
export function batchRowsFor(
  transforms: readonly Pick<TransformPlan, 'outputFields'>[],
  rowSetSize: number,
  mostRows = USUAL_BATCH_ROWS,
): number {
  if (rowSetSize < USUAL_BATCH_ROWS) return Math.max(rowSetSize, 1);
  const widest = Math.max(1, ...transforms.map(({ outputFields }) => outputFields.length));
  return Math.min(mostRows, Math.max(USUAL_BATCH_ROWS, Math.floor(CELLS_IN_A_LARGE_BATCH / widest)));
}
