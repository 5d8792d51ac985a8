// From cells to values: nulls, defaults and repeats.
import { buildColumn, columnFromValues, valueAt } from '$lib/data/cells';
import { isNull, type Column } from '$lib/data/column';
import { concatColumns, NO_ROW, takeColumn } from '$lib/data/column-rows';
import { textParser } from '$lib/data/convert';
import { ValueError, type RowProblem } from '$lib/data/errors';
import { isTemporal, type Field } from '$lib/data/field';
import type { Ranges } from '$lib/data/kernels/ranges';
import { decodeUtf8, encodeUtf8 } from '$lib/data/utf8';
import type { Value } from '$lib/data/value';
import { valueOptions } from '$lib/data/value-options';
import { trimmedStart } from '$lib/data/whitespace';
import { readColumns } from '$lib/formats/csv/columns';
import type { Encoding } from '$lib/formats/text/encodings';
import type { CellTable } from '$lib/formats/text/line-batch';
import type { TextInputSettings } from './text-file-input-settings';

const SPACE = 0x20;

export class CellValues {
  /** For the fields that repeat. It lasts from file to file. */
  private readonly latest: Value[];

  constructor(
    private readonly settings: TextInputSettings,
    private readonly fields: readonly Field[],
  ) {
    this.latest = fields.map(() => null);
  }

  /** `given` is there where an empty cell with no enclosure stays null. Problems come in the order of the fields. */
  read(
    table: CellTable,
    encoding: Encoding,
    given?: Uint8Array,
  ): { columns: Column[]; problems: RowProblem[] } {
    const { fields, settings } = this;
    const { rows, cellCounts } = table;
    const isBare = (index: number, row: number): boolean => given?.[index * rows + row] === 0;
    const empties = settings.fields.map(({ nullText = '' }, index) =>
      emptyRows(table.cells(index), nullText),
    );
    let problems: RowProblem[] = [];
    const read = readColumns(table, fields, { encoding, lazy: false }, (problem) => problems.push(problem));
    const columns = read.map((column, index) => {
      const field = fields[index];
      const { fallback, repeat } = settings.fields[index];
      if (isTemporal(field.type) && problems.length > 0 && !/^(en|$)/.test(settings.dateLocale))
        [column, problems] = retried(column, { ...field, locale: settings.dateLocale }, problems);
      const filled = fallback || (field.type === 'String' && valueOptions().emptyDiffersFromNull);
      if (filled) {
        const wanting = empties[index].filter(
          (row) => !isBare(index, row) && (fallback || index < cellCounts[row]),
        );
        column = withDefault(column, field, fallback ?? '', wanting, problems);
      }
      return repeat ? this.repeated(column, index) : column;
    });
    return { columns, problems };
  }

  private repeated(column: Column, index: number): Column {
    const { type } = this.fields[index];
    const { length } = column;
    const both = concatColumns([column, columnFromValues(type, [this.latest[index]])]);
    let source = length;
    const sources = Int32Array.from({ length }, (_, row) => (isNull(column, row) ? source : (source = row)));
    this.latest[index] = valueAt(both, type, source);
    return takeColumn(both, sources);
  }
}

/** Empties the cells that stand for null, and gives the rows of all that are empty. */
function emptyRows({ bytes, starts, ends, count }: Ranges, nullText: string): number[] {
  const rows: number[] = [];
  const [wanted, { length }] = [nullText.toLowerCase(), encodeUtf8(nullText)];
  for (let row = 0; row < count; row++) {
    const start = starts[row];
    let end = ends[row];
    if (length === 0) {
      const mayBeBlank = bytes[start] <= SPACE || bytes[start] > 0x7f;
      if (start < end && !(mayBeBlank && trimmedStart(bytes, start, end) === end)) continue;
    } else if (start < end) {
      while (end > start + length && bytes[end - 1] === SPACE) end--;
      if (end !== start + length || decodeUtf8(bytes, start, end).toLowerCase() !== wanted) continue;
    }
    ends[row] = start;
    rows.push(row);
  }
  return rows;
}

function withDefault(
  column: Column,
  field: Field,
  text: string,
  rows: readonly number[],
  problems: RowProblem[],
): Column {
  if (rows.length === 0) return column;
  let source = column.length;
  let value: Value = null;
  try {
    value = textParser(field)(text);
  } catch (error) {
    if (!(error instanceof ValueError)) throw error;
    source = NO_ROW;
    for (const row of rows) problems.push({ row, field: field.name, value: text, message: error.message });
  }
  const sources = Int32Array.from({ length: column.length }, (_, row) => row);
  for (const row of rows) sources[row] = source;
  return takeColumn(concatColumns([column, columnFromValues(field.type, [value])]), sources);
}

/** Hop reads English names whatever the language, so that of `field` is only tried on what they leave. */
function retried(column: Column, field: Field, problems: readonly RowProblem[]): [Column, RowProblem[]] {
  const parse = textParser(field);
  const found = new Map<number, Value>();
  const left = problems.filter(({ row, field: name, value }) => {
    if (name !== field.name) return true;
    try {
      found.set(row, parse(value ?? null));
      return false;
    } catch (error) {
      if (error instanceof ValueError) return true;
      throw error;
    }
  });
  return [
    buildColumn(field.type, column.length, (row) => found.get(row) ?? valueAt(column, field.type, row)),
    left,
  ];
}
