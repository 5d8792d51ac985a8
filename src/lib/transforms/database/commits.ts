// Writing in transactions of the commit size. A transaction begins once its rows are all here, and they go on once
// it has committed. So none is open while a hop is awaited, and transforms on one database cannot lock each other up.
import { Batch } from '$lib/data/batch';
import { RowError, type ReportProblem, type RowProblem } from '$lib/data/errors';
import { BatchQueue } from '$lib/engine/batch-queue';
import { StreamError } from '$lib/engine/failure';
import { sendSettled } from '$lib/engine/plugin/streaming';
import type { TransformContext } from '$lib/engine/plugin/transform';
import type { Database } from '$lib/formats/sql/database';

export interface Writing {
  /** `Infinity` commits once, at the end. */
  readonly commitSize: number;
  /** Whether it passes over rows that fail even with no error hop. */
  readonly isTolerant?: boolean;
  /** For the error hop's code field. */
  readonly errorCode?: string;
  /** Runs once rows have come, before the first transaction. */
  before?(): Promise<void>;
  /** Runs in the first transaction. */
  begin?(): Promise<void>;
  /**
   * Gives a row for each row of `batch`. `report` is there when there is an error hop, and can be passed on to the
   * database. Otherwise throw a `RowError`.
   */
  write(batch: Batch, report: ReportProblem | undefined): Promise<Batch>;
}

/** Returns how many rows came. */
export async function writeInCommits(
  context: TransformContext<unknown>,
  database: Database,
  writing: Writing,
): Promise<number> {
  const commits = new Commits(context, database, writing);
  for await (const batch of context.input) await commits.add(batch);
  await commits.flush();
  return commits.rowsDone;
}

class Commits {
  rowsDone = 0;
  private readonly waiting: BatchQueue;
  private readonly written: BatchQueue;
  /** Small batches, to be joined into one round trip. */
  private pieces: Batch[] = [];
  private rowsInPieces = 0;

  constructor(
    private readonly context: TransformContext<unknown>,
    private readonly database: Database,
    private readonly writing: Writing,
  ) {
    const queue = (): BatchQueue => new BatchQueue(context.memoryBudget / 8, context.openSpill);
    [this.waiting, this.written] = [queue(), queue()];
  }

  async add(batch: Batch): Promise<void> {
    const size = Math.max(1, this.writing.commitSize);
    for (let start = 0; start < batch.length;) {
      const piece = batch.slice(start, start + size - this.waiting.rows - this.rowsInPieces);
      start += piece.length;
      this.pieces.push(piece);
      this.rowsInPieces += piece.length;
      if (this.waiting.rows + this.rowsInPieces === size) await this.flush();
      else if (this.rowsInPieces >= this.context.batchRows) await this.joinPieces();
    }
  }

  async flush(): Promise<void> {
    const { context, database, waiting, written } = this;
    await this.joinPieces();
    if (waiting.isEmpty) return;
    await context.checkpoint();
    if (this.rowsDone === 0) await this.writing.before?.();
    // DuckDB has no savepoints, so a row that fails would take its whole transaction with it.
    const isApart = (context.hasErrorHop || this.writing.isTolerant) && database.product === 'duckdb';
    const reported = await database[isApart ? 'exclusively' : 'transaction'](() => this.writeWaiting());
    for (const found of reported) {
      const problems = context.problems((await waiting.shift())!, () => '');
      for (const problem of found) problems.report({ code: this.writing.errorCode, ...problem });
      await sendSettled(problems, (await written.shift())!, (rows) => context.output.write(rows));
    }
  }

  private async writeWaiting(): Promise<RowProblem[][]> {
    const reported: RowProblem[][] = [];
    if (this.rowsDone === 0) await this.writing.begin?.();
    for await (const batch of this.waiting) {
      const found: RowProblem[] = [];
      const report = this.context.hasErrorHop ? (problem: RowProblem) => void found.push(problem) : undefined;
      try {
        await this.written.push(await this.write(batch, report));
      } catch (error) {
        if (!(error instanceof RowError)) throw error;
        throw new StreamError(error.problem, this.rowsDone + error.problem.row + 1, '');
      }
      reported.push(found);
      this.rowsDone += batch.length;
    }
    return reported;
  }

  /** A row whose lazily read text is faulty never reaches the database. */
  private async write(batch: Batch, report: ReportProblem | undefined): Promise<Batch> {
    const faulty = new Set<number>();
    if (report && batch.stored.some((column) => column.layout === 'bytes' && column.pending)) {
      const checked = batch.reportingTo((problem) => void (faulty.add(problem.row), report(problem)));
      batch.fields.forEach((_, index) => checked.column(index));
    }
    if (faulty.size === 0) return this.writing.write(batch, report);
    const sound = Int32Array.from({ length: batch.length }, (_, row) => row).filter(
      (row) => !faulty.has(row),
    );
    const blank = Batch.fromRows(this.context.outputFields, [[]]);
    const places = new Int32Array(batch.length);
    sound.forEach((row, index) => (places[row] = index + 1));
    if (sound.length === 0) return blank.take(places);
    const result = await this.writing.write(batch.take(sound), (problem) =>
      report!({ ...problem, row: sound[problem.row] }),
    );
    return Batch.concat(result.fields, [blank, result]).take(places);
  }

  private async joinPieces(): Promise<void> {
    const { pieces } = this;
    if (pieces.length === 0) return;
    [this.pieces, this.rowsInPieces] = [[], 0];
    await this.waiting.push(pieces.length === 1 ? pieces[0] : Batch.concat(pieces[0].fields, pieces));
  }
}
