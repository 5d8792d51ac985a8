import { buildColumn, textAt, valueAt } from './cells';
import type { BytesColumn, Column } from './column';
import { textFormatter, textParser } from './convert';
import { messageOf, type ReportProblem } from './errors';
import type { Field } from './field';

/** Reads a column of text as values of `field`. */
export function parseColumn(text: BytesColumn, field: Field, report: ReportProblem): Column {
  const parse = textParser(field);
  return buildColumn(field.type, text.length, (row) => {
    const value = textAt(text, row);
    try {
      return parse(value);
    } catch (error) {
      report({ row, field: field.name, value, message: messageOf(error) });
      return null;
    }
  });
}

/** Prints a column of `field` as text. */
export function formatColumn(column: Column, field: Field): BytesColumn {
  const format = textFormatter(field);
  return buildColumn('String', column.length, (row) =>
    format(valueAt(column, field.type, row)),
  ) as BytesColumn;
}
