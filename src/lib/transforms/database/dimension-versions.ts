// Finding the version of a dimension's member that is valid at a row's date.
import { Batch } from '$lib/data/batch';
import { convertColumn } from '$lib/data/column-text';
import { valueConverter } from '$lib/data/convert';
import type { ReportProblem, RowProblem } from '$lib/data/errors';
import { makeField, requireField, type Field } from '$lib/data/field';
import { timestampOf } from '$lib/data/timestamp';
import type { Row, Value } from '$lib/data/value';
import type { TransformContext } from '$lib/engine/plugin/transform';
import type { Database } from '$lib/formats/sql/database';
import { columnsOf } from '$lib/formats/sql/values';
import { attributesOf, dimensionKey, startOf, type DimensionSettings } from './dimension-lookup';
import { forFields } from './first-rows';
import { KeyCache } from './key-cache';
import { beside, onRows, repeated } from './row-groups';
import { keyIndexes } from './technical-key-settings';

export type DimensionContext = TransformContext<DimensionSettings>;

/** The code is that of Insert / update, as in Hop. */
export const ERROR_CODE = 'ISU001';

export interface Version {
  /** In the type of the key's field. */
  readonly key: Value;
  /** Timestamps. Null is no bound. */
  readonly from: bigint | null;
  readonly to: bigint | null;
  /** The attributes, and then any other columns that were asked for. */
  readonly values: Row;
  readonly fields: readonly Field[];
}

export interface BatchVersions {
  /** One Date for each row. */
  readonly dates: Batch;
  /** Of the rows that have no date. */
  readonly problems: Map<number, RowProblem>;
  lookUp(rows: readonly number[], report: ReportProblem | undefined): Promise<(Version | undefined)[]>;
  /** Counts the lookup and keeps its result. Call it for each row, in order. */
  note(row: number, found: Version | undefined): void;
}

const TIMESTAMP = makeField('', 'Timestamp');
/** The key and the two dates. */
const LEADING = 3;

export function covers({ from, to }: Version, date: number): boolean {
  const moment = timestampOf(date);
  return (from === null || from <= moment) && (to === null || moment < to);
}

/** A field as Dates. `problems` gets the rows where it is none. */
export function datesOf(batch: Batch, name: string, problems: Map<number, RowProblem>): Batch {
  const index = requireField(batch.fields, name);
  const field = makeField(batch.fields[index].name, 'Date');
  const report: ReportProblem = (problem) => void problems.set(problem.row, problem);
  return new Batch(
    [field],
    [convertColumn(batch.column(index), batch.fields[index], field, report)],
    batch.length,
  );
}

/** The key of the row that stands for a member that was not found. */
export function unknownKey({ keySource }: DimensionSettings, key: Field, { product }: Database): Value {
  if (keySource === 'uuid') return '00000000-0000-0000-0000-000000000000';
  // There a column that numbers itself starts at 1.
  if (keySource === 'autoinc' && (product === 'mysql' || product === 'sqlite')) return 1n;
  if (key.type === 'Binary') return new Uint8Array(Math.max(1, key.length));
  return key.type === 'Integer' ? 0n : key.type === 'String' ? '?' : null;
}

export class Versions {
  readonly table: string;
  readonly key: Field;
  readonly keyIndexes: number[];
  readonly cache: KeyCache<Version>;
  private readonly isMember: string;
  private readonly valueFields = forFields((fields) => fields.slice(LEADING));

  /** `started` is the date of rows that have no field for one. */
  constructor(
    private readonly context: DimensionContext,
    private readonly database: Database,
    readonly started: number,
  ) {
    const { settings, input } = context;
    this.table = database.names.table(settings.schema, settings.table);
    this.key = dimensionKey({ settings, input: input.fields });
    this.keyIndexes = keyIndexes(settings, input.fields);
    this.isMember = settings.keys.map(({ column }) => `${database.names.quote(column)} = ?`).join(' AND ');
    this.cache = new KeyCache(settings.cacheSize);
  }

  /** A query of the whole table, whose rows `read` takes. */
  selecting(others: readonly string[]): string {
    const { settings } = this.context;
    const attributes = attributesOf(settings).map(({ column }) => column);
    const columns = [settings.keyColumn, settings.fromColumn, settings.toColumn, ...attributes, ...others];
    return `SELECT ${columns.map((name) => this.database.names.quote(name)).join(', ')} FROM ${this.table}`;
  }

  read(rows: Batch): Version[] {
    const [key, from, to] = [this.key, TIMESTAMP, TIMESTAMP].map((field, at) =>
      valueConverter(rows.fields[at], field),
    );
    const fields = this.valueFields(rows.fields);
    return rows.rows().map((row) => ({
      key: key(row[0]),
      from: from(row[1]) as bigint | null,
      to: to(row[2]) as bigint | null,
      values: row.slice(LEADING),
      fields,
    }));
  }

  datesFor(batch: Batch): Pick<BatchVersions, 'dates' | 'problems'> {
    const { dateField } = this.context.settings;
    const problems = new Map<number, RowProblem>();
    if (!dateField) return { dates: repeated(makeField('', 'Date'), this.started, batch.length), problems };
    const dates = datesOf(batch, dateField, problems);
    for (let row = 0; row < batch.length; row++) {
      if (dates.value(row, 0) === null && !problems.has(row))
        problems.set(row, { row, field: dateField, message: 'It is empty, so no version can be chosen.' });
    }
    return { dates, problems };
  }

  forRows(batch: Batch): BatchVersions {
    const { dates, problems } = this.datesFor(batch);
    const keys = columnsOf(batch, this.keyIndexes);
    const cached = this.cache.forRows(
      keys,
      (version, row) => !problems.has(row) && covers(version, dates.value(row, 0) as number),
    );
    const parameters = beside(keys, dates, dates);
    return {
      dates,
      problems,
      lookUp: (rows, report) =>
        cached.find(rows, (missing) =>
          onRows(parameters, missing, report, (part, report) => this.ask(part, report)),
        ),
      note: (row, found) => {
        if (cached.get(row)) return;
        this.context.count('input', 1);
        if (found) cached.set(row, found);
      },
    };
  }

  private async ask(parameters: Batch, report: ReportProblem | undefined): Promise<(Version | undefined)[]> {
    const { database } = this;
    const { settings } = this.context;
    const [from, to] = [settings.fromColumn, settings.toColumn].map((name) => database.names.quote(name));
    // Hop allows for a null after `column_value` even while that choice is switched off.
    const mayBeOpen = startOf(settings) === 'null' || settings.start === 'column_value';
    const hasBegun = mayBeOpen ? `(${from} IS NULL OR ${from} <= ?)` : `${from} <= ?`;
    const select = this.selecting(settings.updates ? [settings.versionColumn] : []);
    const sql = `${select} WHERE ${this.isMember} AND ${hasBegun} AND ${to} > ?`;
    const { counts, rows } = await database.each(sql, parameters, { report, limit: 1 });
    const found = rows ? this.read(rows) : [];
    let next = 0;
    return counts.map((count) => (count > 0 ? found[(next += count) - count] : undefined));
  }
}
