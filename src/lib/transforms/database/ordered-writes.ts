// Rows that each look something up and then write, done many at a time with the result of doing them one by one.
// Lookups run ahead and writes wait, until a row comes whose lookup a waiting write could have changed.
import type { Batch } from '$lib/data/batch';
import { RowError, type ReportProblem, type RowProblem } from '$lib/data/errors';
import type { Database } from '$lib/formats/sql/database';
import { ANY_CLASS, type KeyClasses } from './key-classes';

/** Writes for those rows of the batch, in order. Its problems name rows of the batch. */
export type Statement = (rows: readonly number[], report: ReportProblem | undefined) => Promise<void>;

export interface Decision {
  /** In the order that `statements` has them. */
  readonly steps: readonly Statement[];
  /** Called once they have all succeeded. */
  done?(): void;
}

export interface RowWork<Found> {
  /** All that a decision may name. */
  readonly statements: readonly Statement[];
  /** Gives a result for each of `rows`. Those that it reports may have any. */
  lookUp(rows: readonly number[], report: ReportProblem | undefined): Promise<readonly Found[]>;
  /** Called once for each row, in order. A problem rejects the row. */
  decide(row: number, found: Found): Decision | Omit<RowProblem, 'row'> | undefined;
}

export interface WrittenTable {
  readonly database: Database;
  readonly classes: KeyClasses;
  /** Whether rows of different classes may be written in any order. */
  readonly isOrderFree: boolean;
}

export async function writeInOrder<Found>(
  table: WrittenTable,
  batch: Batch,
  work: RowWork<Found>,
  report: ReportProblem | undefined,
): Promise<void> {
  const writes = new WaitingWrites(table, work.statements, report);
  for (let start = 0; start < batch.length; start += table.classes.mostRows) {
    const window = batch.slice(start, start + table.classes.mostRows);
    await new Window(table, window, start, work, writes, report).write();
  }
}

class Window<Found> {
  private readonly found: Found[] = [];
  private readonly failures = new Map<number, RowProblem>();
  /** Time is counted in rows that wrote. */
  private now = 0;
  private readonly lookedAt: Int32Array;
  private readonly writtenAt = new Map<number, number>();
  /** Not asked for until a row writes. */
  private classes: Int32Array | undefined;

  constructor(
    private readonly table: WrittenTable,
    private readonly rows: Batch,
    private readonly start: number,
    private readonly work: RowWork<Found>,
    private readonly writes: WaitingWrites,
    private readonly report: ReportProblem | undefined,
  ) {
    this.lookedAt = new Int32Array(rows.length);
  }

  async write(): Promise<void> {
    const { rows, start, writes } = this;
    await this.lookUp(Array.from({ length: rows.length }, (_, at) => at));
    for (let at = 0, lastPause = 0; at < rows.length; at++) {
      if (this.isStale(at)) {
        await writes.flush();
        // Where pauses come often, what is read far ahead would only go stale again.
        await this.lookUp(this.staleFrom(at, 2 * (at - lastPause) - 1));
        lastPause = at;
      }
      const decision = this.failures.get(at) ?? this.work.decide(start + at, this.found[at]);
      if (!decision) continue;
      if ('message' in decision) await writes.reject({ ...decision, row: start + at });
      else {
        this.classes ??= await this.table.classes.of(rows);
        this.writtenAt.set(this.classes[at], ++this.now);
        await writes.add(start + at, decision);
      }
    }
    await writes.flush();
  }

  private isStale(at: number): boolean {
    const { classes, writtenAt, lookedAt } = this;
    if (!classes) return false;
    if (classes[at] === ANY_CLASS) return lookedAt[at] < this.now;
    return lookedAt[at] < Math.max(writtenAt.get(classes[at]) ?? 0, writtenAt.get(ANY_CLASS) ?? 0);
  }

  private staleFrom(first: number, most: number): number[] {
    const stale: number[] = [];
    for (let at = first; at < this.rows.length && stale.length < most; at++)
      if (this.isStale(at)) stale.push(at);
    return stale;
  }

  private async lookUp(places: readonly number[]): Promise<void> {
    const { start, failures } = this;
    for (const at of places) failures.delete(at);
    const report = this.report && ((problem: RowProblem) => void failures.set(problem.row - start, problem));
    const found = await this.work.lookUp(
      places.map((at) => start + at),
      report,
    );
    places.forEach((at, index) => ([this.found[at], this.lookedAt[at]] = [found[index], this.now]));
  }
}

/** No two of the rows that wait are of one class. */
class WaitingWrites {
  private waiting: { readonly row: number; readonly decision: Decision }[] = [];

  constructor(
    private readonly table: WrittenTable,
    private readonly statements: readonly Statement[],
    private readonly report: ReportProblem | undefined,
  ) {}

  async add(row: number, decision: Decision): Promise<void> {
    if (!this.report || decision.steps.length === 1) return void this.waiting.push({ row, decision });
    await this.flush();
    // A row that is rejected at its second step must not leave its first behind.
    const steps = async (): Promise<void> => {
      for (const step of decision.steps) await step([row], undefined);
    };
    try {
      await this.table.database.transaction(steps);
    } catch (error) {
      if (!(error instanceof RowError)) throw error;
      return this.report(error.problem);
    }
    decision.done?.();
  }

  async reject(problem: RowProblem): Promise<void> {
    if (this.report) return this.report(problem);
    await this.flush();
    throw new RowError(problem);
  }

  async flush(): Promise<void> {
    const { waiting } = this;
    const failed = new Set<number>();
    const report =
      this.report && ((problem: RowProblem) => void (failed.add(problem.row), this.report!(problem)));
    let first: RowError | undefined;
    for (const [statement, all] of this.table.isOrderFree ? this.byStatement() : this.inRuns()) {
      // After a failure, only a row before it can still matter.
      const rows = first ? all.filter((row) => row < first!.problem.row) : all;
      if (rows.length === 0) continue;
      try {
        await statement(rows, report);
      } catch (error) {
        if (!(error instanceof RowError)) throw error;
        first = error;
      }
    }
    if (first) throw first;
    this.waiting = [];
    for (const { row, decision } of waiting) if (!failed.has(row)) decision.done?.();
  }

  private byStatement(): [Statement, number[]][] {
    return this.statements.map((statement) => [
      statement,
      this.waiting.filter(({ decision }) => decision.steps.includes(statement)).map(({ row }) => row),
    ]);
  }

  private inRuns(): [Statement, number[]][] {
    const runs: [Statement, number[]][] = [];
    for (const { row, decision } of this.waiting) {
      for (const step of decision.steps) {
        if (runs.at(-1)?.[0] === step) runs.at(-1)![1].push(row);
        else runs.push([step, [row]]);
      }
    }
    return runs;
  }
}
