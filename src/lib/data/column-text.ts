// Reading, printing and converting whole columns. A WebAssembly kernel takes a column if it is sure of every cell.
// Otherwise a TypeScript one takes the cells that it can, and convert.ts the rest.
import { BytesBuilder } from './bytes-builder';
import { buildColumn, setValue, valueAt } from './cells';
import {
  allocateColumn,
  int64AsNumber,
  isNull,
  layoutOf,
  setInt64,
  setInt64FromNumber,
  type BytesColumn,
  type Column,
  type Float64Column,
  type Int64Column,
} from './column';
import { readingAs, textFormatter, textParser, valueConverter } from './convert';
import { throwProblem, ValueError, type ReportProblem } from './errors';
import type { Field } from './field';
import { dateMaskOf, numberPrintMask, numberReadMask } from './field-masks';
import { roundToInteger } from './integer';
import { datePrintKernel } from './kernels/print-dates';
import { numberPrintKernel, type PrintKernel } from './kernels/print-numbers';
import {
  nullWhereEmpty,
  packRanges,
  rangesOf,
  trimColumn,
  trimRanges,
  type Ranges,
  type ReadKernel,
} from './kernels/ranges';
import { dateReadKernel, timestampReadKernel } from './kernels/read-dates';
import { numberReadKernel } from './kernels/read-numbers';
import { simdDatePrinter, simdDateReader } from './simd/dates';
import { simdNumberPrinter, simdNumberReader, type SimdPrinter, type SimdReader } from './simd/numbers';
import { decodeUtf8 } from './utf8';
import type { Value } from './value';
import { cachedByOptions, valueOptions } from './value-options';

const readKernelOf = cachedByOptions((field: Field): ReadKernel | null => {
  if (field.type === 'Integer' || field.type === 'Number') return numberReadKernel(numberReadMask(field));
  if (field.type === 'Date') return dateReadKernel(dateMaskOf(field));
  return field.type === 'Timestamp' ? timestampReadKernel(dateMaskOf(field)) : null;
});

const printKernelOf = cachedByOptions((field: Field): PrintKernel | null => {
  if (field.type === 'Integer' || field.type === 'Number') return numberPrintKernel(numberPrintMask(field));
  return field.type === 'Date' || field.type === 'Timestamp' ? datePrintKernel(dateMaskOf(field)) : null;
});

const simdReaderOf = cachedByOptions((field: Field): SimdReader | null => {
  if (field.type === 'Integer' || field.type === 'Number')
    return simdNumberReader(numberReadMask(field), field.type);
  return field.type === 'Date' ? simdDateReader(dateMaskOf(field)) : null;
});

const simdPrinterOf = cachedByOptions((field: Field): SimdPrinter | null => {
  if (field.type === 'Integer' || field.type === 'Number') return simdNumberPrinter(numberPrintMask(field));
  return field.type === 'Date' ? simdDatePrinter(dateMaskOf(field)) : null;
});

/** Null, after a report, if the value is at fault. */
function attempt<In extends Value, Out>(
  convert: (value: In) => Out,
  value: In,
  row: number,
  field: Field,
  report: ReportProblem,
): Out | null {
  try {
    return convert(value);
  } catch (error) {
    if (!(error instanceof ValueError)) throw error;
    report({ row, field: field.name, value: String(value), message: error.message });
    return null;
  }
}

/** The validity of text in which an empty cell is null, unless the two are set to differ. */
function textValidity(ranges: Ranges, given: Uint8Array | null): Uint8Array | null {
  return valueOptions().emptyDiffersFromNull ? given : nullWhereEmpty(ranges);
}

function holdsText({ type }: Field): boolean {
  return type === 'String' || type === 'None';
}

function parseCells(ranges: Ranges, field: Field, report: ReportProblem): Column {
  const { bytes, starts, ends, count } = ranges;
  const parse = textParser(field);
  const parseRow = (row: number): Value =>
    starts[row] === ends[row]
      ? null
      : attempt(parse, decodeUtf8(bytes, starts[row], ends[row]), row, field, report);
  const kernel = readKernelOf(field);
  const layout = layoutOf(field.type);
  if (!kernel || layout === 'bytes') return buildColumn(field.type, count, parseRow);
  const trimmed = trimRanges(ranges, field.trim);
  const whole = simdReaderOf(field)?.(trimmed);
  if (whole) return whole;
  const column = allocateColumn(layout, count);
  kernel(trimmed, column, (row) => setValue(column, row, parseRow(row)));
  return column;
}

/** Reads UTF-8 text as values of `field`. Row `i` is `bytes` from `starts[i]` up to `ends[i]`. Shares no memory. */
export function parseRanges(
  bytes: Uint8Array,
  starts: Int32Array,
  ends: Int32Array,
  count: number,
  field: Field,
  report: ReportProblem,
): Column {
  const ranges = { bytes, starts, ends, count };
  if (!holdsText(field)) return parseCells(ranges, field, report);
  return packRanges(trimRanges(ranges, field.trim), textValidity(ranges, null));
}

/** Reads a column of text as values of `field`. A String shares the bytes, unless some are trimmed. */
export function parseColumn(text: BytesColumn, field: Field, report: ReportProblem): Column {
  const ranges = rangesOf(text);
  if (!holdsText(field)) return parseCells(ranges, field, report);
  const { length, offsets, values } = text;
  const validity = textValidity(ranges, text.validity);
  return trimColumn({ layout: 'bytes', length, validity, offsets, values }, field.trim);
}

/** Prints a column of `field` as text. */
export function formatColumn(
  column: Column,
  field: Field,
  report: ReportProblem = throwProblem,
): BytesColumn {
  if (field.type === 'String') return trimColumn(column as BytesColumn, field.trim);
  const whole = column.layout !== 'bytes' && simdPrinterOf(field)?.(column);
  if (whole) return whole;
  const out = new BytesBuilder(column.length);
  const format = textFormatter(field);
  const printRow = (row: number): void =>
    out.pushText(attempt(format, valueAt(column, field.type, row), row, field, report));
  const kernel = printKernelOf(field);
  if (kernel && column.layout !== 'bytes') kernel(column, out, printRow);
  else for (let row = 0; row < column.length; row++) printRow(row);
  return out.finish();
}

function integersToDoubles({ values: words, length, validity }: Int64Column): Float64Column {
  const values = new Float64Array(length);
  for (let row = 0; row < length; row++) values[row] = int64AsNumber(words, row);
  return { layout: 'float64', length, validity, values };
}

function doublesToIntegers(column: Float64Column): Int64Column {
  const { length, validity } = column;
  const words = new Int32Array(2 * length);
  for (let row = 0; row < length; row++) {
    const rounded = isNull(column, row) ? 0 : Math.round(column.values[row]);
    if (Number.isSafeInteger(rounded)) setInt64FromNumber(words, row, rounded);
    else setInt64(words, row, roundToInteger(rounded));
  }
  return { layout: 'int64', length, validity, values: words };
}

/** `valueConverter` for a column: the mask, symbols and trimming are those of `from`. */
export function convertColumn(column: Column, from: Field, to: Field, report: ReportProblem): Column {
  if (holdsText(to)) return formatColumn(column, from, report);
  if (from.type === to.type) return column;
  if (holdsText(from)) return parseColumn(column as BytesColumn, readingAs(from, to.type), report);
  if (column.layout === 'int64' && layoutOf(to.type) === 'float64') return integersToDoubles(column);
  if (column.layout === 'float64' && to.type === 'Integer') return doublesToIntegers(column);
  const convert = valueConverter(from, to);
  return buildColumn(to.type, column.length, (row) =>
    attempt(convert, valueAt(column, from.type, row), row, from, report),
  );
}
