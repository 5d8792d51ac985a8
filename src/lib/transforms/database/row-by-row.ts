import type { Batch } from '$lib/data/batch';
import { RowError, UserError, type ReportProblem } from '$lib/data/errors';
import { DatabaseError } from '$lib/engine/database/link';

/**
 * Gives what `work` gives for each row, and undefined for one that fails and is reported. Without `report`, or
 * when the connection is lost, it throws at that row.
 */
export async function rowByRow<T>(
  batch: Batch,
  { report, code }: { readonly report?: ReportProblem; readonly code?: string },
  work: (row: Batch) => Promise<T>,
): Promise<(T | undefined)[]> {
  const results: (T | undefined)[] = [];
  for (let row = 0; row < batch.length; row++) {
    try {
      results.push(await work(batch.slice(row, row + 1)));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      const found = error instanceof RowError ? error.problem : { field: '', message: error.message };
      const problem = { ...found, row, code };
      if (!report || (error instanceof DatabaseError && error.isLost)) throw new RowError(problem);
      report(problem);
      results.push(undefined);
    }
  }
  return results;
}
