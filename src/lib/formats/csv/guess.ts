// Works out how to read a delimited file from a sample of it.
import { UserError } from '$lib/data/errors';
import { appendFields, makeField, type Field } from '$lib/data/field';
import type { FileSystem } from '$lib/engine/host';
import { encodingNamed } from '../text/encodings';
import { guessFormats, looksTyped, type GuessedFormat } from '../text/guess-types';
import { sampleText, type SamplePiece } from '../text/sample';
import { guessDialect } from './guess-dialect';
import { commonest, sampleRows, type SampleRows } from './sample-rows';
import type { Dialect } from './scanner';

export interface CsvLayout extends Dialect {
  readonly encoding: string;
  readonly header: boolean;
}

type Rows = SampleRows['rows'];

// A piece from the middle may start inside an enclosed value. So many of its lines are tried as its start.
const STARTS_TRIED = 50;
const LINES_ABOVE_HEADER = 10;
const MAX_COLUMNS = 20_000;

/** With `chosen` it guesses only the fields. */
export async function guessCsv(
  files: FileSystem,
  path: string,
  chosen?: CsvLayout,
): Promise<CsvLayout & { fields: Field[] }> {
  const file = await files.openRead(path);
  const { encoding, pieces } = await sampleText(file, path, chosen && encodingNamed(chosen.encoding)).finally(
    () => file.close(),
  );
  const [head, ...later] = pieces;
  const { separator, enclosure } = chosen ?? guessDialect(head);
  const dialect = { separator, enclosure };
  const counts = sampleRows(head, dialect, 1).rows.map(({ count }) => count);
  if (counts.length === 0)
    throw new UserError(
      `${path} ${head.endsFile ? 'has no rows' : 'has no row that ends in its first 512 KB'}.`,
    );
  const widest = counts.reduce((most, count) => Math.max(most, count));
  if (widest > MAX_COLUMNS)
    throw new UserError(`${path} has ${widest} columns. The limit for guessing is ${MAX_COLUMNS}.`);
  const usual = commonest(counts);
  const rows = [
    sampleRows(head, dialect, widest).rows,
    ...later.map((piece) => rowsWithin(piece, dialect, usual)),
  ].flat();

  const formatsOf = (some: Rows): GuessedFormat[] =>
    guessFormats(columnsOf(some, widest), separator === ';' ? ',' : '.');
  if (!chosen) refuseTitle(path, rows, usual, formatsOf);
  const belowFirst = formatsOf(rows.slice(1));
  const header = chosen?.header ?? isHeader(rows, belowFirst);
  const body = header ? rows.slice(1) : rows;
  const titles = header ? rows[0].cells.map((title) => title.trim().replace(/\s+/g, ' ')) : [];
  const columns = columnsOf(body, widest);
  const fields = (header ? belowFirst : formatsOf(body)).map(({ type, ...format }, index) =>
    makeField(titles[index] || `field_${index + 1}`, type, {
      ...format,
      ...(index > 0 && followsSpace(columns[index]) && { trim: 'both' }),
    }),
  );
  // A separator at the end of each line makes no column.
  while (fields.length > 1 && !titles[fields.length - 1] && !columns[fields.length - 1].some(Boolean))
    fields.pop();
  return { ...dialect, encoding: encoding.name, header, fields: appendFields([], ...fields) };
}

function columnsOf(rows: Rows, width: number): string[][] {
  const columns = Array.from({ length: width }, (): string[] => []);
  for (const { cells } of rows) cells.forEach((cell, index) => columns[index].push(cell));
  return columns;
}

function followsSpace(cells: readonly string[]): boolean {
  return cells.some(Boolean) && cells.every((cell) => cell === '' || cell.startsWith(' '));
}

function rowsWithin({ bytes, endsFile }: SamplePiece, dialect: Dialect, width: number): Rows {
  for (let tried = 0, start = 0; tried < STARTS_TRIED; tried++) {
    const { rows, isClean } = sampleRows({ bytes: bytes.subarray(start), endsFile }, dialect, width);
    const whole = rows.filter(({ count }) => count === width);
    if (isClean && rows[0]?.count === width && 2 * whole.length > rows.length) return whole;
    start = bytes.indexOf(0x0a, start) + 1;
    if (start === 0) break;
  }
  return [];
}

function isHeader(rows: Rows, belowFirst: readonly GuessedFormat[]): boolean {
  const titles = rows[0].cells.map((cell) => cell.trim());
  const typed = titles.filter(looksTyped);
  const namesTyped = (title: string, index: number): boolean =>
    title !== '' && belowFirst[index].type !== 'String' && !looksTyped(title) && !/^[YN]$/.test(title);
  if (titles.some(namesTyped)) return true;
  const isRunOfYears = typed.every(
    (title, at) => /^(19|20)\d\d$/.test(title) && Number(title) === Number(typed[0]) + at,
  );
  if (typed.length > 0) return typed.length > 1 && isRunOfYears;
  // With only text to go by, a name is no code, and does not come again in its column.
  return !titles.some(
    (title, index) =>
      /^\d+$/.test(title) ||
      (title !== '' && rows.some(({ cells }, row) => row > 0 && cells[index] === title)),
  );
}

/** Hop's CSV file input skips one line at most, so a header further down would be read as data. */
function refuseTitle(
  path: string,
  rows: Rows,
  usual: number,
  formatsOf: (rows: Rows) => GuessedFormat[],
): void {
  const filled = ({ cells }: Rows[number]): number => cells.filter((cell) => cell.trim() !== '').length;
  const start = rows
    .slice(0, LINES_ABOVE_HEADER)
    .findIndex((row) => filled(row) > Math.max(usual / 2, Number(usual > 1)));
  if (start < 0 || rows[start].line === 1) return;
  const below = rows.slice(start);
  const formats = formatsOf(below.slice(1));
  const isSure = start === 0 || rows[0].count === 1 || formats.some(({ type }) => type !== 'String');
  if (!isSure || !isHeader(below, formats)) return;
  throw new UserError(
    `The header of ${path} seems to be on line ${rows[start].line}, and CSV file input can skip only one line. ` +
      'Remove the lines above it.',
  );
}
