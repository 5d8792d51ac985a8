// What Java does with text, for scripts and for Java expressions.
import { Decimal, doubleText } from '$lib/data/decimal';
import { excerpt, ValueError } from '$lib/data/errors';
import { JavaRegex } from '$lib/data/java-regex';
import { formatDate } from '$lib/data/masks/date-format';
import { compileDateMask, type DateMaskOptions } from '$lib/data/masks/date-mask';
import { parseDate } from '$lib/data/masks/date-parse';
import { formatNumber } from '$lib/data/masks/number-format';
import { compileNumberMask } from '$lib/data/masks/number-mask';
import { scannedDouble, scanNumber } from '$lib/data/masks/number-parse';

const MOST_REMEMBERED = 500;

/** For patterns, which are nearly always the same from row to row. */
function remembering<T>(make: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    if (known.size > MOST_REMEMBERED) known.clear();
    return known.get(key) ?? known.set(key, make(key)).get(key)!;
  };
}

export const regexOf = remembering((pattern) => new JavaRegex(pattern));
const dateMaskOf = remembering((key) => compileDateMask(...(JSON.parse(key) as [string, DateMaskOptions])));
const numberMaskOf = remembering((key) => {
  const [pattern, locale] = JSON.parse(key) as [string, string];
  if (!/^[a-z]{2,3}([_-][a-z]{2})?$/i.test(locale))
    throw new ValueError(`'${locale}' is not a language code`);
  const parts = new Intl.NumberFormat([locale.replace('_', '-'), 'en']).formatToParts(1234567.5);
  const [decimal, grouping] = ['decimal', 'group'].map(
    (kind) => parts.find(({ type }) => type === kind)?.value,
  );
  return compileNumberMask(pattern, { decimal, grouping });
});

export function printDate(millis: number, pattern: string, options: DateMaskOptions = {}): string {
  return formatDate(millis, dateMaskOf(JSON.stringify([pattern, options])));
}

export function readDate(text: string, pattern: string, options: DateMaskOptions = {}): number {
  const parsed = parseDate(text, dateMaskOf(JSON.stringify([pattern, { lenientDate: true, ...options }])));
  if (!parsed) throw new ValueError(`'${excerpt(text)}' is not a date in the format ${pattern}`);
  return parsed.instant;
}

export function printNumber(value: number | bigint | Decimal, pattern: string, locale = 'en'): string {
  return formatNumber(value, numberMaskOf(JSON.stringify([pattern, locale])));
}

/** Reads the number at the start of the text. */
export function readNumber(text: string, pattern: string, locale = 'en'): number {
  const mask = numberMaskOf(JSON.stringify([pattern, locale]));
  const scanned = scanNumber(text, mask);
  if (!scanned) throw new ValueError(`'${excerpt(text)}' is not a number in the format ${pattern}`);
  return scannedDouble(scanned, mask);
}

/** `toString` of a `Date`, or with the nanoseconds past the millisecond, of a `Timestamp`. */
export function dateText(millis: number, nanos?: number | null): string {
  if (typeof nanos !== 'number') return printDate(millis, 'EEE MMM dd HH:mm:ss zzz yyyy');
  const text = printDate(millis, 'yyyy-MM-dd HH:mm:ss.SSS') + String(nanos).padStart(6, '0');
  return text.replace(/0{1,8}$/, '');
}

export function compareTexts(a: string, b: string): number {
  for (let at = 0; at < a.length && at < b.length; at++)
    if (a[at] !== b[at]) return a.charCodeAt(at) - b.charCodeAt(at);
  return a.length - b.length;
}

export function replaceFirst(text: string, pattern: string, replacement: string): string {
  return regexOf(`(?:${pattern})(?<theRest>[\\s\\S]*)`).replaceAll(text, `${replacement}\${theRest}`);
}

export function splitText(text: string, pattern: string, limit = 0): string[] {
  const parts: string[] = [];
  let from = 0;
  for (const { start, end } of regexOf(pattern).findAll(text)) {
    if (parts.length === limit - 1) break;
    if (end === 0) continue;
    parts.push(text.slice(from, start));
    from = end;
  }
  if (parts.length === 0) return [text];
  parts.push(text.slice(from));
  while (limit === 0 && parts.at(-1) === '') parts.pop();
  return parts;
}

/** One argument of `String.format`. */
export interface Formattable {
  readonly text: string;
  readonly value: unknown;
  /** The width of a whole number, for printing it in hexadecimal or octal. */
  readonly bits?: number;
}

const TIME_PATTERNS: Readonly<Record<string, string>> = {
  ...{ Y: 'yyyy', y: 'yy', m: 'MM', d: 'dd', e: 'd', B: 'MMMM', b: 'MMM', A: 'EEEE', a: 'EEE', j: 'DDD' },
  ...{
    H: 'HH',
    I: 'hh',
    M: 'mm',
    S: 'ss',
    L: 'SSS',
    F: 'yyyy-MM-dd',
    T: 'HH:mm:ss',
    R: 'HH:mm',
    D: 'MM/dd/yy',
  },
};

function numberText({ value, bits }: Formattable, letter: string, digits = 6): string | undefined {
  // A script's whole numbers are doubles too.
  if ((bits || Number.isInteger(value)) && 'dxo'.includes(letter)) {
    const whole = BigInt(value as number);
    return letter === 'd' ? `${whole}` : BigInt.asUintN(bits ?? 64, whole).toString(letter === 'x' ? 16 : 8);
  }
  if (bits || !(typeof value === 'number' || value instanceof Decimal)) return undefined;
  if (typeof value === 'number' && !Number.isFinite(value)) return doubleText(value);
  const decimal = value instanceof Decimal ? value : Decimal.fromNumber(value);
  const sign = decimal.sign < 0 ? '-' : '';
  if (letter === 'f') return sign + decimal.abs().rescale(digits, 'half_up').toPlainString();
  if (letter !== 'e') return undefined;
  const rounded = decimal.round(digits + 1, 'half_up').toNumber();
  return rounded.toExponential(digits).replace(/e([+-])(\d)$/, 'e$10$2');
}

function conversion(
  argument: Formattable,
  code: string,
  flags: string,
  width: number,
  digits?: number,
): string | undefined {
  const { text, value } = argument;
  const letter = code[0].toLowerCase();
  if (letter === 'b') return String(value !== null && value !== false);
  if (letter === 's' || value === null) return text.slice(0, digits);
  if (letter === 'c') return argument.bits ? String.fromCodePoint(Number(value)) : text;
  if (letter === 't') {
    const millis = (value as { millis?: number }).millis ?? Number(value);
    return TIME_PATTERNS[code[1]] && printDate(millis, TIME_PATTERNS[code[1]]);
  }
  const number = numberText(argument, letter, digits);
  if (number === undefined) return undefined;
  let size = number.replace('-', letter === 'e' && number[0] !== '-' ? '-' : '');
  if (flags.includes(',')) size = size.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
  const positive = [/[+ ]/.exec(flags)?.[0] ?? '', ''];
  const [before, after] = number[0] !== '-' ? positive : flags.includes('(') ? ['(', ')'] : ['-', ''];
  return (
    before + (flags.includes('0') ? size.padStart(width - before.length - after.length, '0') : size) + after
  );
}

export function formatText(pattern: string, values: readonly Formattable[]): string {
  let next = 0;
  let last = 0;
  const specifier = /%(?:(\d+)\$)?([-+ 0,(<]*)(\d*)(?:\.(\d+))?([tT]?[^]?)/g;
  return pattern.replace(specifier, (whole, position, flags: string, width, digits, code: string) => {
    if (code === '%' || code === 'n') return code === 'n' ? '\n' : '%';
    if (!flags.includes('<')) last = position ? position - 1 : next++;
    if (!values[last]) throw new ValueError(`The format has no value for ${whole}`);
    let text = code
      ? conversion(values[last], code, flags, Number(width), digits && Number(digits))
      : undefined;
    if (text === undefined) throw new ValueError(`${whole} cannot print '${excerpt(values[last].text)}'`);
    if (/^[A-Z]/.test(code)) text = text.toUpperCase();
    return flags.includes('-') ? text.padEnd(width) : text.padStart(width);
  });
}
