// Works out how to read a delimited file from a sample of it.
import { UserError } from '$lib/data/errors';
import { appendFields, makeField, type Field } from '$lib/data/field';
import { decodeUtf8 } from '$lib/data/utf8';
import type { Ask } from '$lib/engine/plugin/file-guesser';
import { guessSpans, type Span } from '../text/fixed-width';
import type { DayOrder } from '../text/guess-dates';
import type { DecimalSymbol } from '../text/guess-numbers';
import { guessFormats, looksTyped, type GuessedFormat } from '../text/guess-types';
import type { Sample, SamplePiece } from '../text/sample';
import { guessDialect } from './guess-dialect';
import { commonest, sampleRows, type SampleRows } from './sample-rows';
import type { Dialect } from './scanner';

interface Heading {
  readonly header: boolean;
  /** The lines before the header, such as a title. Empty ones do not count. */
  readonly linesAbove?: number;
}

export interface CsvLayout extends Dialect, Heading {}

interface GuessedTable extends Required<Heading> {
  readonly fields: Field[];
  /** That of the header, or else of the first row. */
  readonly firstLine: number;
}

type Rows = SampleRows['rows'];

// A piece from the middle may start inside an enclosed value. So many of its lines are tried as its start.
const STARTS_TRIED = 50;
const LINES_ABOVE_HEADER = 10;
const MAX_COLUMNS = 20_000;

/** With `chosen` it guesses only the fields. */
export async function guessCsv(
  { pieces }: Sample,
  path: string,
  chosen?: CsvLayout,
  ask?: Ask,
): Promise<Dialect & GuessedTable & { hasEmptyLines: boolean }> {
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
  const first = sampleRows(head, dialect, widest);
  const rows = [first.rows, ...later.map((piece) => rowsWithin(piece, dialect, usual))].flat();
  const table = await guessTable(rows, { usual, widest }, separator === ';' ? ',' : '.', chosen, ask);
  return { ...dialect, ...table, hasEmptyLines: first.hasEmptyRows };
}

/** Undefined where the file has no rows. */
export async function guessFixed(
  { pieces }: Sample,
  chosen?: Heading,
  ask?: Ask,
): Promise<(GuessedTable & { spans: Span[] }) | undefined> {
  const lines = pieces
    .flatMap(({ bytes, endsFile }) =>
      decodeUtf8(bytes)
        .split(/\r\n?|\n/)
        .slice(0, endsFile ? undefined : -1),
    )
    .filter(Boolean);
  const spans = guessSpans(lines.slice(chosen?.linesAbove)).slice(0, MAX_COLUMNS);
  if (spans.length === 0) return undefined;
  const count = spans.length;
  const rows = lines.map((text, index) => {
    const cells = spans.map(({ position, length }) => text.slice(position, position + length).trim());
    return { line: index + 1, count, cells };
  });
  return { ...(await guessTable(rows, { usual: count, widest: count }, '.', chosen, ask)), spans };
}

async function guessTable(
  allRows: Rows,
  { usual, widest }: { usual: number; widest: number },
  likelyDecimal: DecimalSymbol,
  chosen: Heading | undefined,
  ask: Ask | undefined,
): Promise<GuessedTable> {
  const formatsOf = (some: Rows): GuessedFormat[] => guessFormats(columnsOf(some, widest), likelyDecimal);
  const start = chosen ? headerAmong(allRows, chosen, usual) : rowsAboveHeader(allRows, usual, formatsOf);
  const rows = [allRows[start], ...allRows.slice(Math.max(start, chosen?.linesAbove ?? 0) + 1)];
  const belowFirst = formatsOf(rows.slice(1));
  const header = chosen?.header ?? isHeader(rows, belowFirst);
  const body = header ? rows.slice(1) : rows;
  const titles = header ? rows[0].cells.map((title) => title.trim().replace(/\s+/g, ' ')) : [];
  const nameOf = (index: number): string => titles[index] || `field_${index + 1}`;
  const columns = columnsOf(body, widest);
  const formats = header ? belowFirst : formatsOf(body);
  const doubtful = formats.findIndex(({ asDates }) => asDates);
  const order = doubtful < 0 ? undefined : await askDayOrder(nameOf(doubtful), columns[doubtful], ask);
  const fields = formats.map(({ asDates, ...plain }, index) => {
    const { type, ...format }: GuessedFormat = asDates && order ? { ...asDates[order], trim: 'both' } : plain;
    return makeField(nameOf(index), type, {
      ...format,
      ...(index > 0 && followsSpace(columns[index]) && { trim: 'both' }),
    });
  });
  // A separator at the end of each line makes no column.
  while (fields.length > 1 && !titles[fields.length - 1] && !columns[fields.length - 1].some(Boolean))
    fields.pop();
  return { header, linesAbove: start, firstLine: rows[0].line, fields: appendFields([], ...fields) };
}

async function askDayOrder(name: string, cells: readonly string[], ask?: Ask): Promise<DayOrder | undefined> {
  const values = cells.map((cell) => cell.trim()).filter(Boolean);
  const numbersOf = (value: string): number[] => value.split(/\D/, 2).map(Number);
  const example = values.find((value) => new Set(numbersOf(value)).size > 1) ?? values[0];
  const [first, second] = numbersOf(example);
  const spelt = (day: number, month: number): string =>
    `${day} ${new Date(2000, month - 1).toLocaleString('en-US', { month: 'long' })}`;
  const answer = await ask?.({
    title: 'Day or month first?',
    message: `The dates in '${name}' can be read either way. What is ${example}?`,
    options: {
      'day first': `${spelt(first, second)}: the day comes first`,
      'month first': `${spelt(second, first)}: the month comes first`,
      text: 'Keep them as text',
    },
  });
  return answer === 'text' ? undefined : (answer as DayOrder | undefined);
}

/** Of the lines that are skipped, the last that is as wide as the rows has the names. */
function headerAmong(rows: Rows, { linesAbove = 0 }: Heading, usual: number): number {
  const skipped = rows.slice(0, linesAbove + 1);
  const found = skipped.findLastIndex(({ count }) => count >= usual);
  return found < 0 ? skipped.length - 1 : found;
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

function rowsAboveHeader(rows: Rows, usual: number, formatsOf: (rows: Rows) => GuessedFormat[]): number {
  const filled = ({ cells }: Rows[number]): number => cells.filter((cell) => cell.trim() !== '').length;
  const start = rows
    .slice(0, LINES_ABOVE_HEADER)
    .findIndex((row) => filled(row) > Math.max(usual / 2, Number(usual > 1)));
  if (start <= 0) return 0;
  const below = rows.slice(start);
  const formats = formatsOf(below.slice(1));
  const isSure = rows[0].count === 1 || formats.some(({ type }) => type !== 'String');
  return isSure && isHeader(below, formats) ? start : 0;
}
