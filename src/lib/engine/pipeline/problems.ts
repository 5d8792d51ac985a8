import type { Batch } from '$lib/data/batch';
import { columnFromValues } from '$lib/data/cells';
import { UserError, type RowProblem } from '$lib/data/errors';
import type { Value } from '$lib/data/value';
import { StreamError } from '../failure';
import type { RowProblems, RowWriter } from '../plugin/transform';
import type { CopyState } from './copy-state';
import type { ErrorHopPlan } from './executor';

const SEPARATOR = ';';

const ERROR_VALUES: Record<ErrorHopPlan['parts'][number], (problems: RowProblem[]) => Value> = {
  count: (problems) => BigInt(problems.length),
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
    if (!errorHop)
      throw new StreamError(
        this.byRow.get(rows[0])![0],
        this.rowsBefore + rows[0] + 1,
        this.origin?.(rows[0]),
      );

    const excess = rows.findIndex((row, index) => this.limitPassed(errorHop, row, index + 1) !== undefined);
    const passedLimit = excess >= 0 && this.limitPassed(errorHop, rows[excess], excess + 1);
    await this.reject(errorHop, passedLimit ? rows.subarray(0, excess + 1) : rows);
    if (passedLimit) throw new UserError(passedLimit);
    return result.take(
      Int32Array.from({ length: result.length }, (_, row) => row).filter((row) => !this.byRow.has(row)),
    );
  }

  private async reject({ fields, parts }: ErrorHopPlan, rows: Int32Array): Promise<void> {
    const problems = Array.from(rows, (row) => this.byRow.get(row)!);
    const columns = parts.map((part) =>
      columnFromValues(part === 'count' ? 'Integer' : 'String', problems.map(ERROR_VALUES[part])),
    );
    await this.errorOutput.write(this.batch.take(rows).append(fields, ...columns));
    this.state.metrics.rejected += rows.length;
  }

  private limitPassed(
    { maxErrors, maxPercent, minRowsForPercent }: ErrorHopPlan,
    row: number,
    nth: number,
  ): string | undefined {
    const rejected = this.state.metrics.rejected + nth;
    const seen = this.rowsBefore + row + 1;
    if (maxErrors > 0 && rejected > maxErrors)
      return `By row ${seen}, more rows were rejected than the ${maxErrors} allowed.`;
    if (maxPercent > 0 && seen >= minRowsForPercent && Math.ceil((100 * rejected) / seen) > maxPercent) {
      return `By row ${seen}, ${rejected} rows were rejected, which is more than the ${maxPercent}% allowed.`;
    }
    return undefined;
  }
}
