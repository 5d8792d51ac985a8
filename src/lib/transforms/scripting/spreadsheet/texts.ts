import { printNumber } from '$lib/formats/script/java-strings';
import { format, isDateFormat, isValidFormat } from 'numfmt';
import { asText, fail, numberText, readNumber, readTime, VALUE, type Cell } from './cells';
import { rounded } from './numbers';
import { strict, type SheetFunction, type SheetFunctions } from './terms';

const LONGEST_TEXT = 2 ** 24;

const atLeast = (least: number, value: number): number => (value < least ? fail(VALUE) : value);

function finding(fold: (text: string) => string): SheetFunction {
  return strict('text, text, whole?', (wanted: string, text: string, start = 1) =>
    start > text.length + 1
      ? fail(VALUE)
      : fold(text).indexOf(fold(wanted), atLeast(1, start) - 1) + 1 || fail(VALUE),
  );
}

function substitute(text: string, wanted: string, replacement: string, which?: number): string {
  let count = 0;
  if (which !== undefined) atLeast(1, which);
  return wanted ? text.replaceAll(wanted, () => (++count === (which ?? count) ? replacement : wanted)) : text;
}

function fixed(value: number, digits = 2, isPlain = false): string {
  const text = rounded(value, digits).toPlainString();
  return isPlain ? text : text.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

function formatted(cell: Cell, pattern: string): string {
  const value =
    typeof cell === 'string' ? readNumber(cell) : typeof cell === 'boolean' ? undefined : Number(cell);
  if (value === undefined) return asText(cell);
  // Hop gives these to Java, which writes 5 and 0.5 where a spreadsheet writes 5. and .5.
  const decimals = /^[#,]*#\.(#+)$|^[#,0]*0\.(#+)$/.exec(pattern);
  if (decimals) return printNumber(rounded(value, (decimals[1] ?? decimals[2]).length), pattern);
  const quoted = pattern.replace(/(?<=d)'?T'?(?=h)/i, '"T"');
  const isUsable = pattern !== '' && isValidFormat(quoted) && !(isDateFormat(quoted) && value < 0);
  return isUsable ? format(quoted, value, { nbsp: false }) : numberText(value);
}

function valueOfText(cell: Cell): number {
  if (typeof cell !== 'string') return Number(cell);
  const [, number, percent] = /^([^%]*)(%?)\s*$/.exec(cell) ?? fail(VALUE);
  const value = readNumber(number.replace(/^(\s*[+-]?)\s*\$?\s*/, '$1').replace(/(?<=\d),(?=\d{3})/g, ''));
  return value === undefined ? (readTime(cell) ?? fail(VALUE)) : percent ? value / 100 : value;
}

const NUMERALS = Object.entries({ M: 1000, D: 500, C: 100, L: 50, X: 10, V: 5, I: 1 });

/** Each step of `conciseness` lets one more numeral stand before a larger one. */
function roman(value: number, conciseness = 0): string {
  if (value < 0 || value > 3999 || conciseness < 0 || conciseness > 4) fail(VALUE);
  let text = '';
  NUMERALS.forEach(([numeral, worth], index) => {
    for (; value >= worth; value -= worth) text += numeral;
    const nearest = index + 2 - (index % 2);
    const before = NUMERALS.slice(nearest, nearest + conciseness + 1).findLast(
      ([, less]) => value >= worth - less,
    );
    if (before) [text, value] = [text + before[0] + numeral, value - worth + before[1]];
  });
  return text;
}

const codeOf = (text: string): number => text.codePointAt(0) ?? fail(VALUE);
const characterOf = (limit: number): SheetFunction =>
  strict('whole', (code: number) => (code < 0 || code > limit ? fail(VALUE) : String.fromCodePoint(code)));

export const TEXTS: SheetFunctions = {
  CONCATENATE: strict('text…', (...texts: string[]) => texts.join('')),
  CONCAT: strict('array…', (...arrays: Cell[][][]) => arrays.flat(2).map(asText).join('')),
  TEXTJOIN: strict('text, logical, array…', (separator: string, skipsEmpty: boolean, ...arrays: Cell[][][]) =>
    arrays
      .flat(2)
      .map(asText)
      .filter((text) => text || !skipsEmpty)
      .join(separator),
  ),
  LEN: strict('text', (text: string) => text.length),
  LOWER: strict('text', (text: string) => text.toLowerCase()),
  UPPER: strict('text', (text: string) => text.toUpperCase()),
  PROPER: strict('text', (text: string) =>
    text.toLowerCase().replace(/(?<!\p{L})\p{L}/gu, (letter) => letter.toUpperCase()),
  ),
  TRIM: strict('text', (text: string) =>
    text.replace(/^[\0- ]+|(?<![\0- ])[\0- ]+$/g, '').replace(/ +/g, ' '),
  ),
  CLEAN: strict('text', (text: string) => text.replace(/[^ -\uffff]/g, '')),
  LEFT: strict('text, whole?', (text: string, count = 1) => text.slice(0, atLeast(0, count))),
  RIGHT: strict('text, whole?', (text: string, count = 1) =>
    text.slice(Math.max(0, text.length - atLeast(0, count))),
  ),
  MID: strict('text, whole, whole', (text: string, start: number, count: number) =>
    text.slice(atLeast(1, start) - 1, start - 1 + atLeast(0, count)),
  ),
  REPLACE: strict(
    'text, whole, whole, text',
    (text: string, start: number, count: number, replacement: string) =>
      text.slice(0, atLeast(1, start) - 1) + replacement + text.slice(start - 1 + atLeast(0, count)),
  ),
  SUBSTITUTE: strict('text, text, text, whole?', substitute),
  REPT: strict('text, whole', (text: string, count: number) =>
    text.length * count > LONGEST_TEXT ? fail(VALUE) : text.repeat(atLeast(0, count)),
  ),
  FIND: finding((text) => text),
  SEARCH: finding((text) => text.toUpperCase()),
  STRINGCOUNT: strict('text, text', (text: string, wanted: string) =>
    wanted ? text.split(wanted).length - 1 : 0,
  ),
  EXACT: strict('text, text', (a: string, b: string) => a === b),
  CHAR: characterOf(255),
  UNICHAR: characterOf(0x10ffff),
  // As text, which is how Hop gives it.
  CODE: strict('text', (text: string) => `${codeOf(text)}`),
  UNICODE: strict('text', codeOf),
  T: strict('value', (cell: Cell) => (typeof cell === 'string' ? cell : '')),
  HYPERLINK: strict('value, value?', (link: Cell, label: Cell = link) => label),
  TEXT: strict('value, text', formatted),
  FIXED: strict('number, whole?, logical?', fixed),
  DOLLAR: strict('number, whole?', (value: number, digits?: number) =>
    fixed(value, digits).replace(/^-?/, '$&$$'),
  ),
  ROMAN: strict('whole, whole?', roman),
  VALUE: strict('value', valueOfText),
  NUMBERVALUE: strict('text, text?, text?', (text: string, decimal = '.', grouping = ',') =>
    valueOfText(
      text
        .replaceAll(grouping === decimal ? ' ' : grouping, '')
        .replace(decimal, '.')
        .replaceAll(' ', '') || '0',
    ),
  ),
};
