// Rows as a data set, in the form that Hop reads too.
import type { Batch } from '$lib/data/batch';
import { valueComparator } from '$lib/data/compare';
import { textFormatter, textParser } from '$lib/data/convert';
import { ValueError } from '$lib/data/errors';
import { makeField, TYPE_IDS, type Field, type ValueType } from '$lib/data/field';
import type { JsonObject } from '$lib/model/json-document';

const EVERY_DIGIT = `0.${'#'.repeat(40)}`;

const EXACT_MASKS: Partial<Record<ValueType, string>> = {
  Integer: '0',
  Number: EVERY_DIGIT,
  BigNumber: EVERY_DIGIT,
  Date: 'yyyy/MM/dd HH:mm:ss.SSS',
  Timestamp: 'yyyy/MM/dd HH:mm:ss.SSSSSSSSS',
};

export interface DataSetContent {
  /** The metadata's `dataset_fields`. */
  readonly fields: JsonObject[];
  readonly csv: string;
}

export function dataSetContent(rows: Batch): DataSetContent {
  const fields = rows.fields.map((_, column) => storedField(rows, column));
  const formats = fields.map(textFormatter);
  const lines = [
    fields.map(({ name }) => name),
    ...rows.rows().map((row) => row.map((value, column) => formats[column](value) ?? '')),
  ];
  return {
    fields: fields.map(({ name, type, length, precision, mask }) => ({
      field_name: name,
      field_type: TYPE_IDS[type],
      field_length: length,
      field_precision: precision,
      field_format: mask ?? '',
      field_comment: '',
    })),
    // A lone empty cell is enclosed, or its line would be no row.
    csv: lines.map((cells) => `${cells.map(enclosed).join(',') || '""'}\n`).join(''),
  };
}

/** Its own mask where that loses nothing, since later transforms print by it. */
function storedField(rows: Batch, column: number): Field {
  const { name, type, length, precision, mask = '' } = rows.fields[column];
  const own = makeField(name, type, { length, precision, mask });
  const [format, parse, compare] = [textFormatter(own), textParser(own), valueComparator(own, own)];
  try {
    const values = Array.from({ length: rows.length }, (_, row) => rows.value(row, column));
    if (values.every((value) => compare(parse(format(value)), value) === 0)) return own;
  } catch (error) {
    if (!(error instanceof ValueError)) throw error;
  }
  return { ...own, mask: EXACT_MASKS[type] };
}

function enclosed(text: string): string {
  return /[",\r\n]|^[\s#]|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
