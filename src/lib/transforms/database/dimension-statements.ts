// The four ways in which the rows of a batch write to a dimension.
import { Batch } from '$lib/data/batch';
import { buildColumn } from '$lib/data/cells';
import type { ReportProblem } from '$lib/data/errors';
import { makeField, requireField, type Field } from '$lib/data/field';
import { dayNumberOf } from '$lib/data/masks/calendar';
import { DAY, instantOfWallTime, timeZone } from '$lib/data/masks/time-zone';
import type { Value } from '$lib/data/value';
import type { Database } from '$lib/formats/sql/database';
import {
  attributesOf,
  FIELD_CHANGES,
  startOf,
  type Change,
  type DimensionSettings,
} from './dimension-lookup';
import { datesOf, type BatchVersions, type Versions } from './dimension-versions';
import type { Statement } from './ordered-writes';
import type { TechnicalKeys } from './technical-keys';
import { onRows } from './row-groups';

/** A column, and its value for each row of the batch. */
interface Cell {
  readonly column: string;
  readonly field: Field;
  valueOf(row: number): Value;
}

const AT_INSERT: readonly Change[] = ['DateInsertedOrUpdated', 'DateInserted'];
const AT_UPDATE: readonly Change[] = ['DateInsertedOrUpdated', 'DateUpdated'];

/** For a column that no field fills. */
export function stampField({ column, change }: DimensionSettings['values'][number]): Field {
  return makeField(column, change === 'LastVersion' ? 'Boolean' : 'Date');
}

function newYear(year: number): number {
  return instantOfWallTime(dayNumberOf(year, 1, 1) * DAY, timeZone());
}

export class DimensionStatements {
  /** For each row: the technical key of the version that it found, and then of one that it inserted. */
  readonly keys: Value[];
  /** For each row: the number of the version that its own follows, or null if its own is a first. */
  readonly numbers: (bigint | null)[];
  private readonly naturalKeys: Cell[];
  /** Where a row's version starts, if it follows another. */
  private readonly changedAt: (row: number) => Value;

  constructor(
    private readonly settings: DimensionSettings,
    private readonly database: Database,
    private readonly versions: Versions,
    private readonly newKeys: TechnicalKeys,
    private readonly batch: Batch,
    private readonly found: BatchVersions,
  ) {
    this.keys = new Array<Value>(batch.length).fill(null);
    this.numbers = new Array<bigint | null>(batch.length).fill(null);
    this.naturalKeys = settings.keys.map(({ column, field }) => this.fromField(column, field));
    const start = startOf(settings);
    const starts =
      start === 'column_value' ? datesOf(batch, settings.startField, found.problems) : found.dates;
    this.changedAt = (row) =>
      start === 'null' ? null : start === 'pipeline_start' ? versions.started : starts.value(row, 0);
  }

  readonly insert: Statement = async (rows, report) => {
    const { settings, numbers, changedAt } = this;
    const [first, last] = [newYear(settings.firstYear), newYear(settings.lastYear + 1) - 1];
    const hasOwnStart = startOf(settings) !== 'none';
    const cells = [
      cell(settings.versionColumn, 'Integer', (row) => (numbers[row] ?? 0n) + 1n),
      cell(settings.fromColumn, 'Date', (row) =>
        hasOwnStart || numbers[row] !== null ? changedAt(row) : first,
      ),
      cell(settings.toColumn, 'Date', () => last),
      ...this.naturalKeys,
      ...this.attributes(FIELD_CHANGES),
      ...this.stamps(AT_INSERT, Date.now),
      ...this.stamps(['LastVersion'], () => true),
    ];
    const given =
      settings.keySource === 'field' ? rowsOf([this.fromField('', settings.keyField)], rows) : undefined;
    const columns = cells.map(({ column }) => column);
    const made = await this.on(rows, report, (report) =>
      this.newKeys.insert(columns, rowsOf(cells, rows), report, given),
    );
    rows.forEach((row, at) => (this.keys[row] = made[at]));
  };

  readonly close: Statement = (rows, report) => {
    const { toColumn, versionColumn } = this.settings;
    const set = [
      cell(toColumn, 'Date', this.changedAt),
      ...this.stamps(AT_UPDATE, Date.now),
      ...this.stamps(['LastVersion'], () => false),
    ];
    return this.update(set, [cell(versionColumn, 'Integer', (row) => this.numbers[row])], rows, report);
  };

  /** As in Hop, this one is stamped with the row's date. */
  readonly overwrite: Statement = (rows, report) => {
    const set = [
      ...this.attributes(FIELD_CHANGES),
      ...this.stamps(AT_UPDATE, (row) => this.found.dates.value(row, 0)),
    ];
    const key = cell(this.settings.keyColumn, this.versions.key.type, (row) => this.keys[row]);
    return this.update(set, [key], rows, report);
  };

  readonly punchThrough: Statement = (rows, report) =>
    this.update(
      [...this.attributes(['Punch through']), ...this.stamps(AT_UPDATE, Date.now)],
      [],
      rows,
      report,
    );

  /** Changes those versions of each row's member that have the values of `which`. */
  private async update(
    set: readonly Cell[],
    which: readonly Cell[],
    rows: readonly number[],
    report: ReportProblem | undefined,
  ): Promise<void> {
    const { database } = this;
    const where = [...this.naturalKeys, ...which];
    const equal = (cells: readonly Cell[]): string[] =>
      cells.map(({ column }) => `${database.names.quote(column)} = ?`);
    const sql = `UPDATE ${this.versions.table} SET ${equal(set).join(', ')} WHERE ${equal(where).join(' AND ')}`;
    await this.on(rows, report, (report) => database.each(sql, rowsOf([...set, ...where], rows), { report }));
  }

  private on<T>(
    rows: readonly number[],
    report: ReportProblem | undefined,
    work: (report: ReportProblem | undefined) => Promise<T>,
  ): Promise<T> {
    return onRows(new Batch([], [], this.batch.length), rows, report, (_, report) => work(report));
  }

  private fromField(column: string, name: string): Cell {
    const index = requireField(this.batch.fields, name);
    return { column, field: this.batch.fields[index], valueOf: (row) => this.batch.value(row, index) };
  }

  private attributes(changes: readonly Change[]): Cell[] {
    return attributesOf(this.settings)
      .filter(({ change }) => changes.includes(change))
      .map(({ column, field }) => this.fromField(column, field));
  }

  private stamps(changes: readonly Change[], valueOf: Cell['valueOf']): Cell[] {
    return this.settings.values
      .filter(({ change }) => changes.includes(change))
      .map((value) => ({ column: value.column, field: stampField(value), valueOf }));
  }
}

function cell(column: string, type: Field['type'], valueOf: Cell['valueOf']): Cell {
  return { column, field: makeField(column, type), valueOf };
}

function rowsOf(cells: readonly Cell[], rows: readonly number[]): Batch {
  return new Batch(
    cells.map(({ field }) => field),
    cells.map(({ field, valueOf }) => buildColumn(field.type, rows.length, (at) => valueOf(rows[at]))),
    rows.length,
  );
}
