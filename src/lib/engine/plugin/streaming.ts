// The loops that most transforms need.
import { Batch } from '$lib/data/batch';
import { RowError, ValueError, type ReportProblem } from '$lib/data/errors';
import type { Row } from '$lib/data/value';
import type { RowProblems, TransformContext } from './transform';

/** Gives one row for each row of `batch`, and must not keep `batch`. Rows that it reports are taken out afterwards. */
export type Kernel = (batch: Batch, report: ReportProblem) => Batch | Promise<Batch>;

export async function mapBatches(context: TransformContext<unknown>, kernel: Kernel): Promise<void> {
  for await (const batch of context.input.borrow()) {
    const problems = context.problems(batch);
    const result = await kernel(batch.reportingTo(problems.report), problems.report);
    await sendSettled(problems, result, (rows) => context.output.write(rows));
  }
}

/** Sends the rows that have no problem. If one fails the run, those before it go first, as they would in smaller batches. */
export async function sendSettled(
  problems: RowProblems,
  result: Batch,
  send: (rows: Batch) => Promise<void>,
): Promise<void> {
  let settled: Batch;
  try {
    settled = await problems.settle(result);
  } catch (error) {
    if (error instanceof RowError) await send(problems.withoutReported(result.slice(0, error.problem.row)));
    throw error;
  }
  await send(settled);
}

/** Slow but simple, for rare transforms. A `ValueError` from `change` rejects the row. */
export function mapRows(context: TransformContext<unknown>, change: (row: Row) => Row): Promise<void> {
  return mapBatches(context, (batch, report) => {
    const rows = batch.rows().map((values, row) => {
      try {
        return change(values);
      } catch (error) {
        if (!(error instanceof ValueError)) throw error;
        report({ row, field: '', message: error.message });
        return [];
      }
    });
    return Batch.fromRows(context.outputFields, rows);
  });
}

export function passThrough(context: TransformContext<unknown>): Promise<void> {
  return mapBatches(context, (batch) => batch);
}

/** Writes a batch of any size in pieces of the run's size. */
export async function writeInPieces(context: TransformContext<unknown>, batch: Batch): Promise<void> {
  for (let start = 0; start < batch.length; start += context.batchRows) {
    await context.output.write(batch.slice(start, start + context.batchRows));
  }
}
