// A grid's rows as text, for the clipboard or a file.
import { download } from '../ui/transfer';
import type { GridModel } from './grid-model.svelte';

/** The selected cells, or with none selected all that is shown, under the field names. */
export function copiedText(grid: GridModel): string {
  if (!grid.selection) return wholeTable(grid, '\t');
  const { first, last } = grid.selection;
  if (first.row === last.row && first.column === last.column)
    return grid.textOf(grid.order[first.row], first.column) ?? '';
  const columns = [...grid.rows.fields.keys()].slice(first.column, last.column + 1);
  return linesOf(grid, grid.order.slice(first.row, last.row + 1), columns, '\t').join('\n');
}

export function downloadTable(grid: GridModel, name: string): void {
  download(new Blob([wholeTable(grid, ',')], { type: 'text/csv' }), `${name}.csv`);
}

export function wholeTable(grid: GridModel, separator: string): string {
  const { fields } = grid.rows;
  const header = fields.map(({ name }) => quoted(asText(name), separator)).join(separator);
  return `${[header, ...linesOf(grid, grid.order, [...fields.keys()], separator)].join('\n')}\n`;
}

function linesOf(
  grid: GridModel,
  rows: readonly number[],
  columns: readonly number[],
  separator: string,
): string[] {
  const cell = (row: number, column: number): string => {
    const text = grid.textOf(row, column);
    if (text === null) return '';
    const isNumber = grid.isNumber(column) && grid.rows.value(row, column) !== null;
    return quoted(isNumber ? text : asText(text), separator);
  };
  return rows.map((row) => columns.map((column) => cell(row, column)).join(separator));
}

/** A spreadsheet would run text that starts like a formula. */
function asText(text: string): string {
  return /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
}

/** An empty string is quoted too, which tells it from a null. */
function quoted(text: string, separator: string): string {
  return text === '' || text.includes(separator) || /["\r\n]/.test(text)
    ? `"${text.replaceAll('"', '""')}"`
    : text;
}
