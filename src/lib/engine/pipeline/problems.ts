import type { Batch } from '$lib/data/batch';
import { columnFromValues } from '$lib/data/cells';
import { rowsFlagged } from '$lib/data/column-rows';
import type { RowProblem } from '$lib/data/errors';
import type { Value } from '$lib/data/value';
import { StreamError } from '../failure';
import type { RowProblems, RowWriter } from '../plugin/transform';
import type { CopyState } from './copy-state';
import type { ErrorHopPlan } from './executor';

const SEPARATOR = ';';

const ERROR_VALUES: Record<ErrorHopPlan['parts'][number], (problems: RowProblem[]) => Value> = {
  count: (problems) => BigInt(problems.reduce((sum, { count = 1 }) => sum + count, 0)),
  descriptions: (problems) => problems.map(({ message }) => message).join(SEPARATOR),
  fields: (problems) => problems.map(({ field }) => field).join(SEPARATOR) || null,
  codes: (problems) => problems.map(({ code }) => code ?? 'ERROR').join(SEPARATOR),
};

export class BatchProblems implements RowProblems {
  private readonly byRow = new Map<number, RowProblem[]>();

  constructor(
    private readonly state: CopyState,
    private readonly errorOutput: RowWriter,
    private readonly batch: Batch,
    private readonly rowsBefore: number,
    private readonly origin?: (row: number) => string,
  ) {}

  readonly report = (problem: RowProblem): void => {
    const earlier = this.byRow.get(problem.row);
    if (earlier) earlier.push(problem);
    else this.byRow.set(problem.row, [problem]);
  };

  async settle(result: Batch): Promise<Batch> {
    if (this.byRow.size === 0) return result;
    // Kernels report a column at a time. Sorting makes the outcome the same at any batch size.
    const rows = Int32Array.from(this.byRow.keys()).sort();
    const { errorHop } = this.state.transform;
    const failure = (problem: RowProblem): StreamError =>
      new StreamError(problem, this.rowsBefore + problem.row + 1, this.origin?.(problem.row), this.batch);
    if (!errorHop) throw failure(this.byRow.get(rows[0])![0]);

    const { rejected } = this.state.metrics;
    const limitAt = (index: number): string | undefined =>
      limitPassed(errorHop, rejected + index + 1, this.rowsBefore + rows[index] + 1);
    const excess = rows.findIndex((_, index) => limitAt(index) !== undefined);
    await this.reject(errorHop, excess < 0 ? rows : rows.subarray(0, excess + 1));
    if (excess < 0) return this.withoutReported(result);
    const [problem] = this.byRow.get(rows[excess])!;
    throw failure({ ...problem, message: `${limitAt(excess)} ${problem.message}` });
  }

  withoutReported(result: Batch): Batch {
    const reported = new Uint8Array(result.length);
    for (const row of this.byRow.keys()) reported[row] = 1;
    return result.take(rowsFlagged(reported, 0));
  }

  private async reject({ fields, parts }: ErrorHopPlan, rows: Int32Array): Promise<void> {
    const problems = Array.from(rows, (row) => this.byRow.get(row)!).flatMap((all) =>
      all[0].standsAlone ? all.map((problem) => [problem]) : [all],
    );
    const columns = parts.map((part) =>
      columnFromValues(part === 'count' ? 'Integer' : 'String', problems.map(ERROR_VALUES[part])),
    );
    await this.errorOutput.write(
      this.batch.take(Int32Array.from(problems, ([{ row }]) => row)).append(fields, ...columns),
    );
    this.state.metrics.rejected += problems.length;
  }
}

function limitPassed(
  { maxErrors, maxPercent, minRowsForPercent }: ErrorHopPlan,
  rejected: number,
  seen: number,
): string | undefined {
  if (maxErrors > 0 && rejected > maxErrors) return `More rows are rejected than the ${maxErrors} allowed.`;
  const isTooMany =
    maxPercent > 0 && seen >= minRowsForPercent && Math.ceil((100 * rejected) / seen) > maxPercent;
  return isTooMany ? `More rows are rejected than the ${maxPercent}% allowed.` : undefined;
}
