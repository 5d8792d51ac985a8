import { UserError } from '$lib/data/errors';
import { appendFields, makeField, type Field } from '$lib/data/field';
import { DAY } from '$lib/data/masks/time-zone';
import type { FileSystem } from '$lib/engine/host';
import {
  DateCell,
  earlyDateText,
  ErrorCell,
  type Cell,
  type SheetRow,
  type Workbook,
} from '$lib/formats/spreadsheet/cells';
import { withWorkbook } from '$lib/formats/spreadsheet/open';
import { guessFormats } from '$lib/formats/text/guess-types';
import { firstFile } from '../files/input-files';
import { chosenSheets, isBlank, isEmptyRow, type ChosenSheet } from './chosen-sheets';
import type { ExcelInputSettings } from './excel-input';

const ROWS_SAMPLED = 20_000;
const ROWS_ABOVE_HEADER = 30;
const ENGINES = { xlsx: 'SAX_POI', xls: 'POI', ods: 'ODS' } as const;
/** Prints a whole number without `.0`. */
const PLAIN_NUMBER = '0.###############';

function opened<T>(
  files: FileSystem,
  path: string,
  password: string,
  use: (workbook: Workbook) => Promise<T>,
): Promise<T> {
  return withWorkbook({ files, checkpoint: async () => {} }, path, password, use);
}

export async function sheetNames(
  files: FileSystem,
  settings: ExcelInputSettings,
): Promise<readonly string[]> {
  const { path } = await firstFile(files, settings.files);
  return opened(files, path, settings.password, async ({ sheets }) => sheets);
}

export function guessSettings(
  files: FileSystem,
  path: string,
  chosen?: ExcelInputSettings,
): Promise<Partial<ExcelInputSettings>> {
  return opened(files, path, chosen?.password ?? '', async (workbook) => {
    const missed = (name: string): never => {
      throw new UserError(`${path} has no sheet '${name}'. Its sheets are: ${workbook.sheets.join(', ')}.`);
    };
    let best: { sheet: ChosenSheet; rows: SheetRow[] } | undefined;
    for (const sheet of chosenSheets(workbook, chosen?.sheets ?? [], missed)) {
      const rows = await sampleOf(workbook, sheet.index, sheet.firstRow);
      // A cover sheet may come before the table.
      const isTable = rows.filter((row) => filled(row).length > 1).length > 1;
      if (isTable || (!best && rows.length > 0)) best = { sheet, rows };
      if (isTable) break;
    }
    if (!best) throw new UserError(`${path} has no rows.`);
    const { sheet, rows } = best;
    if (chosen) return { fields: fieldsOf(rows, { ...sheet, header: chosen.header }) };
    const { header, ...start } = layoutOf(rows);
    return {
      sheets: [{ name: sheet.name, ...start, isPattern: false }],
      header,
      engine: ENGINES[workbook.kind],
      fields: fieldsOf(rows, { ...start, header }),
    };
  });
}

async function sampleOf(workbook: Workbook, sheet: number, firstRow: number): Promise<SheetRow[]> {
  const rows: SheetRow[] = [];
  for await (const some of workbook.rows(sheet))
    for (const row of some)
      if (row.index >= firstRow && !isEmptyRow(row) && rows.push(row) === ROWS_SAMPLED) return rows;
  return rows;
}

interface Layout {
  readonly firstRow: number;
  readonly firstColumn: number;
  readonly header: boolean;
}

function filled({ cells }: SheetRow): Cell[] {
  return cells.filter((cell): cell is Cell => !isBlank(cell));
}

/** A title or a note above the table fills few cells. */
function layoutOf(rows: readonly SheetRow[]): Layout {
  const counts = rows.map((row) => filled(row).length);
  const usual = counts.toSorted((a, b) => a - b)[Math.floor(counts.length * 0.75)];
  const isText = (row: SheetRow): boolean => filled(row).every((cell) => typeof cell === 'string');
  let start = Math.max(
    counts.slice(0, ROWS_ABOVE_HEADER).findIndex((count) => count > Math.max(usual / 2, Number(usual > 1))),
    0,
  );
  // A header may leave many columns unnamed.
  if (start > 0 && !isText(rows[start]) && isText(rows[start - 1]) && counts[start - 1] > 1) start--;
  const [first, ...below] = rows.slice(start);
  const isName = (cell: Cell | undefined, at: number): boolean =>
    typeof cell === 'string' &&
    cell !== '' &&
    below.some(({ cells }) => !isBlank(cells[at]) && typeof cells[at] !== 'string');
  const recurs = (cell: Cell | undefined, at: number): boolean =>
    !isBlank(cell) && below.some(({ cells }) => cells[at] === cell);
  const isPeriod = (cell: Cell): boolean => cell instanceof DateCell || /^(19|20)\d\d$/.test(String(cell));
  const periods = filled(first).filter((cell) => typeof cell !== 'string');
  const hasPeriods =
    periods.length > 1 && periods.every(isPeriod) && !filled(below[0] ?? first).some(isPeriod);
  return {
    firstRow: first.index,
    firstColumn: Math.min(...[first, ...below].map(({ cells }) => cells.findIndex((cell) => !isBlank(cell)))),
    header: isText(first) ? first.cells.some(isName) || !first.cells.some(recurs) : hasPeriods,
  };
}

function fieldsOf(
  rows: readonly SheetRow[],
  { firstRow, firstColumn, header }: Layout,
): ExcelInputSettings['fields'] {
  const titles = (header && rows.find(({ index }) => index === firstRow)?.cells) || [];
  const table = rows.filter(({ index }) => index >= firstRow);
  const end = Math.max(...table.map(({ cells }) => cells.findLastIndex((cell) => !isBlank(cell)) + 1));
  const fields = Array.from({ length: end - firstColumn }, (_, at) => {
    const title = titles[firstColumn + at];
    const name =
      title instanceof DateCell
        ? earlyDateText(title)
        : title instanceof ErrorCell
          ? ''
          : String(title ?? '');
    const cells = table
      .filter(({ index }) => !header || index > firstRow)
      .map(({ cells }) => cells[firstColumn + at]);
    return fieldFor(name.replace(/\s+/g, ' ').trim() || `field_${at + 1}`, cells, rows.length < ROWS_SAMPLED);
  });
  return appendFields([], ...fields).map(
    ({ mask = '', decimal = '', grouping = '', trim = 'none', ...field }) => {
      const { name, type, length, precision } = field;
      return { name, type, mask, length, precision, currency: '', decimal, grouping, trim, repeats: false };
    },
  );
}

/** An Integer would round a fraction that lies past the sample, so it takes the whole sheet to choose that. */
function fieldFor(name: string, all: readonly (Cell | undefined)[], isWhole: boolean): Field {
  const cells = all.filter((cell) => !isBlank(cell) && !(cell instanceof ErrorCell));
  const dates = cells.filter((cell) => cell instanceof DateCell);
  const numbers = cells.filter((cell) => typeof cell === 'number');
  const hasDays = dates.some(({ wall }) => wall >= Date.UTC(1900, 0, 1));
  const hasTimes = dates.some(({ wall }) => wall % DAY !== 0);
  const dateMask = [hasDays && 'yyyy-MM-dd', (hasTimes || !hasDays) && 'HH:mm:ss'].filter(Boolean).join(' ');
  if (cells.length === 0) return makeField(name, 'String');
  if (cells.every((cell) => typeof cell === 'string')) {
    const [{ type, ...format }] = guessFormats([cells], '.');
    return makeField(name, type, format);
  }
  if (dates.length === cells.length) return makeField(name, 'Date', { mask: dateMask });
  if (cells.every((cell) => typeof cell === 'boolean')) return makeField(name, 'Boolean');
  if (numbers.length === cells.length)
    return isWhole && numbers.every(Number.isSafeInteger)
      ? makeField(name, 'Integer')
      : makeField(name, 'Number', { mask: PLAIN_NUMBER });
  // One format serves for a column's numbers and its dates, so a column with both gets none.
  const mask = numbers.length > 0 === dates.length > 0 ? '' : dates.length > 0 ? dateMask : PLAIN_NUMBER;
  return makeField(name, 'String', { mask });
}
