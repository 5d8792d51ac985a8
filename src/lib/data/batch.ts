import { buildColumn, valueAt } from './cells';
import { columnByteSize, type Column } from './column';
import { concatColumns, sliceColumn, takeColumn } from './column-rows';
import { parseColumn } from './column-text';
import { throwProblem, type ReportProblem } from './errors';
import type { Field } from './field';
import type { Row, Value } from './value';

/** Some rows, as a column per field. Immutable: a transform makes a new batch from the old one's columns. */
export class Batch {
  private converted: Column[] | undefined;
  private forgiving: Batch | undefined;

  constructor(
    readonly fields: readonly Field[],
    /** For passing columns on. To look at values use `column`, since these may still be unread text. */
    readonly stored: readonly Column[],
    /** Given, because rows may have no fields. */
    readonly length: number,
    private readonly report: ReportProblem = throwProblem,
  ) {}

  static fromRows(fields: readonly Field[], rows: readonly (readonly Value[])[]): Batch {
    const columns = fields.map(({ type }, index) =>
      buildColumn(type, rows.length, (row) => rows[row][index] ?? null),
    );
    return new Batch(fields, columns, rows.length);
  }

  /** Copies batches that have the same types into one. */
  static concat(fields: readonly Field[], batches: readonly Batch[]): Batch {
    if (batches.length === 0) return Batch.fromRows(fields, []);
    const columns = fields.map((_, index) => {
      const stored = batches.map((batch) => batch.stored[index]);
      const readAlike = stored.every((column) => samePending(column, stored[0]));
      return concatColumns(readAlike ? stored : batches.map((batch) => batch.column(index)));
    });
    const length = batches.reduce((sum, batch) => sum + batch.length, 0);
    return new Batch(fields, columns, length);
  }

  /** The values of a field, in the layout of its type. */
  column(index: number): Column {
    const stored = this.stored[index];
    if (stored.layout !== 'bytes' || !stored.pending) return stored;
    this.converted ??= [];
    return (this.converted[index] ??= parseColumn(stored, stored.pending, this.report));
  }

  value(row: number, index: number): Value {
    return valueAt(this.column(index), this.fields[index].type, row);
  }

  row(row: number): Row {
    return this.fields.map((_, index) => this.value(row, index));
  }

  rows(): Row[] {
    return Array.from({ length: this.length }, (_, row) => this.row(row));
  }

  /** These rows with more columns. `fields` describes the old and the new together. */
  append(fields: readonly Field[], ...columns: readonly Column[]): Batch {
    return new Batch(fields, [...this.stored, ...columns], this.length);
  }

  /** A copy of the given rows, in the given order. */
  take(rows: Int32Array): Batch {
    const columns = this.stored.map((column) => takeColumn(column, rows));
    return new Batch(this.fields, columns, rows.length);
  }

  /** Shares memory with this batch. */
  slice(start: number, end = this.length): Batch {
    end = Math.min(end, this.length);
    if (start === 0 && end === this.length) return this;
    const columns = this.stored.map((column) => sliceColumn(column, start, end));
    return new Batch(this.fields, columns, end - start);
  }

  /** The same rows in memory of their own, for keeping rows of a borrowed batch. */
  copy(): Batch {
    return Batch.concat(this.fields, [this]);
  }

  /** The same rows, with faults in lazily read text going to `report`. */
  reportingTo(report: ReportProblem): Batch {
    return new Batch(this.fields, this.stored, this.length, report);
  }

  /** The same rows, in which lazily read text that is faulty is null. */
  get lenient(): Batch {
    return (this.forgiving ??= this.reportingTo(() => {}));
  }

  get byteSize(): number {
    return this.stored.reduce((sum, column) => sum + columnByteSize(column), 0);
  }
}

function samePending(a: Column, b: Column): boolean {
  const [first, second] = [a, b].map((column) => (column.layout === 'bytes' ? column.pending : undefined));
  return first === second || JSON.stringify(first) === JSON.stringify(second);
}
