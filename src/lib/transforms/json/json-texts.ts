import type { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import { getInt64, int64AsNumber, isNull, type BytesColumn } from '$lib/data/column';
import { doubleText } from '$lib/data/decimal';
import type { ReportProblem } from '$lib/data/errors';
import type { JsonStyle } from '$lib/formats/json/value';
import { printColumn, type Texts } from '../documents/row-texts';

/** The values of a field as JSON. Numbers and truth values are JSON's own, and all else is text in the field's format. */
export function jsonTexts(batch: Batch, index: number, style: JsonStyle, report: ReportProblem): Texts {
  const field = batch.fields[index];
  const column = batch.column(index);
  const each = (print: (row: number) => string | null): Texts =>
    Array.from({ length: batch.length }, (_, row) => (isNull(column, row) ? null : print(row)));
  if (column.layout === 'int64')
    return each((row) => {
      const near = int64AsNumber(column.values, row);
      return `${Number.isSafeInteger(near) ? near : getInt64(column.values, row)}`;
    });
  if (column.layout === 'bool') return each((row) => `${column.values[row] !== 0}`);
  if (field.type === 'BigNumber') return each((row) => textAt(column as BytesColumn, row));
  if (field.type === 'Number')
    return each((row) =>
      Number.isFinite(column.values[row])
        ? doubleText(column.values[row])
        : style.nonFinite(column.values[row]),
    );
  return printColumn(batch, { index, field, encode: style.string }, report);
}
