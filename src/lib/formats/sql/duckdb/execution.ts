// One statement for each row of parameters.
import { DatabaseError, type RowFailure, type RunOptions } from '$lib/engine/database/link';
import type { Cell } from './driver';
import { tableOfRows, type Parameter } from './parameters';
import type { DuckSession } from './session';
import { setFormOf, type SetForm } from './sets';
import type { Statement } from './statement';

/** Fewer rows are quicker one by one. */
const SMALLEST_SET = 4;
const FAULT_OF_SQL = /^(Binder|Parser|Catalog) Error/;
const FAULT_OF_DATABASE = /^(IO|Out of Memory) Error|read-only mode/;

export interface Plan {
  readonly statement: Statement;
  readonly parameters: readonly Parameter[];
  /** For one row. */
  readonly sql: string;
  /** Puts a query's columns in forms that can be read. `more` is for those after the statement's own. */
  wrap(query: string, more?: number): string;
}

export class Execution {
  /** For each row of parameters, what it returned. */
  readonly found: Cell[][][];
  /** The same for the count of a change that returns no rows. */
  readonly counts: number[];
  readonly failures: RowFailure[] = [];
  names: readonly string[] = [];
  private form: SetForm | undefined;
  /** The one that is running, unless a set is. */
  private row: number | undefined;
  private readonly isQuery: boolean;

  constructor(
    private readonly session: DuckSession,
    private readonly plan: Plan,
    private readonly length: number,
    private readonly options: RunOptions,
  ) {
    this.found = Array.from({ length }, () => []);
    this.counts = new Array(length).fill(0);
    this.form = length < SMALLEST_SET ? undefined : setFormOf(plan.statement, plan.parameters);
    this.isQuery = plan.statement.kind === 'query';
  }

  async run(): Promise<void> {
    await (this.session.isInTransaction ? this.runInTransaction() : this.runApart(0, this.length));
  }

  /** In a transaction of their own. If that fails, so do their halves, until the row that fails is alone. */
  private async runApart(from: number, to: number): Promise<void> {
    const { session } = this;
    if (from === to || (this.failures.length > 0 && !this.options.isTolerant)) return;
    try {
      if (to - from === 1) return await this.runRow(from);
      await session.begin();
      await this.runRange(from, to);
      await session.end(true);
    } catch (error) {
      const message = rowMessage(error);
      await session.end(false);
      this.forget(from, to);
      if (to - from === 1) return this.fail(from, message);
      const middle = (from + to) >> 1;
      await this.runApart(from, middle);
      await this.runApart(middle, to);
    }
  }

  private async runInTransaction(): Promise<void> {
    const { session, length } = this;
    const { changeCount } = session;
    for (let from = 0; from < length;) {
      try {
        return await this.runRange(from, length);
      } catch (error) {
        let message = rowMessage(error);
        if (session.isSpoiled && this.options.isTolerant)
          throw new DatabaseError(
            `${message}\nIn DuckDB a row that fails ends its transaction, so it cannot be passed over.`,
          );
        if (this.row === undefined) {
          this.form = undefined;
          const own = await session.lookBack(changeCount, () => this.runRange(0, length).catch(rowMessage));
          if (!own) throw error;
          message = own;
        }
        this.fail(this.row!, message);
        from = this.options.isTolerant ? this.row! + 1 : length;
      }
    }
  }

  private async runRange(from: number, to: number): Promise<void> {
    if (this.form && to - from >= SMALLEST_SET) {
      try {
        this.row = undefined;
        return await this.runSet(this.form, from, to);
      } catch (error) {
        // The rewritten SQL may be at fault, and then has done nothing.
        if (this.row !== undefined || this.session.isSpoiled || !FAULT_OF_SQL.test(rowMessage(error)))
          throw error;
        this.form = undefined;
      }
    }
    for (let row = from; row < to; row++) await this.runRow(row);
  }

  private async runSet(form: SetForm, from: number, to: number): Promise<void> {
    const { session, found, counts } = this;
    const { sql: table, values } = tableOfRows(this.plan.parameters, from, to);
    if (form.kind === 'insert') {
      const { rows } = await session.change(form.sql(table), values);
      counts.fill(1, from, to);
      if (this.plan.statement.has('returning')) rows.forEach((row, index) => (found[from + index] = [row]));
    } else if (form.kind === 'query') {
      const { rows } = await session.all(this.plan.wrap(form.sql(table), 1), values);
      for (const row of rows) found[Number(row.pop())].push(row);
      for (let row = from; row < to; row++) if (found[row].length > 1) await this.runRow(row);
    } else {
      const { rows } = await session.all(form.matches(table), values);
      // Rows that meet on one of the table's must take their turns.
      if (rows.some(([, , rivals]) => Number(rivals) > 1)) {
        await this.runRange(from, (from + to) >> 1);
        return this.runRange((from + to) >> 1, to);
      }
      if (rows.length > 0) await session.change(form.sql(table), values);
      for (const [row, count] of rows) counts[Number(row)] = Number(count);
    }
  }

  private async runRow(row: number): Promise<void> {
    const { session, plan } = this;
    const limit = this.options.limit || Infinity;
    const values = plan.parameters.map(({ texts }) => texts[row]);
    this.row = row;
    const { names, rows } = await (this.isQuery
      ? session.all(limit < Infinity ? `${plan.sql} LIMIT ${limit}` : plan.sql, values)
      : session.change(plan.sql, values));
    this.names = names;
    this.found[row] = rows.slice(0, limit);
    this.counts[row] = names.join() === 'Count' ? Number(rows[0]?.[0] ?? 0) : 0;
  }

  private fail(row: number, message: string): void {
    this.forget(row, row + 1);
    this.failures.push({ row, message, column: /NOT NULL constraint failed: .*\.(.+)$/.exec(message)?.[1] });
  }

  private forget(from: number, to: number): void {
    this.counts.fill(0, from, to);
    for (let row = from; row < to; row++) this.found[row] = [];
  }
}

/** Throws what is no row's fault. */
function rowMessage(error: unknown): string {
  if (!(error instanceof DatabaseError) || error.isLost || FAULT_OF_DATABASE.test(error.message)) throw error;
  return error.message;
}
