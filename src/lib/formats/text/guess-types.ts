// The types and masks of columns of text. A column stays text unless all its values read as something else.
import { textParser } from '$lib/data/convert';
import { ValueError } from '$lib/data/errors';
import { makeField, type Field } from '$lib/data/field';
import { dateFormats, type DayOrder } from './guess-dates';
import { numberFormat, type DecimalSymbol } from './guess-numbers';

export type GuessedFormat = Pick<Field, 'type'> &
  Partial<Pick<Field, 'mask' | 'decimal' | 'grouping' | 'trim' | 'length'>> & {
    /** For text that would be dates, if only it were known which comes first. */
    readonly asDates?: Readonly<Record<DayOrder, GuessedFormat>>;
  };

const TEXT: GuessedFormat = { type: 'String' };
// From a length of 3, Hop prints a Boolean as a word and not as Y or N. It pads nothing.
const WORD_BOOLEAN: GuessedFormat = { type: 'Boolean', length: 5 };

/** The two ways to read a column: with a decimal point or day first, and with a decimal comma or month first. */
interface Readings {
  readonly kind: 'number' | 'date' | 'other';
  readonly formats: readonly (GuessedFormat | undefined)[];
}

/** `likelyDecimal` settles values such as 1,234 where no column shows which symbol the file uses. */
export function guessFormats(
  columns: readonly (readonly string[])[],
  likelyDecimal: DecimalSymbol,
): GuessedFormat[] {
  const readings = columns.map((cells) =>
    readingsOf([...new Set(cells.map((cell) => cell.trim()))].filter(Boolean)),
  );
  const shown = (kind: Readings['kind']): number | undefined => {
    const sure = readings.filter((one) => one.kind === kind && !one.formats.every(Boolean));
    const ways = new Set(sure.map(({ formats }) => formats.findIndex(Boolean)));
    return ways.size === 1 ? [...ways][0] : undefined;
  };
  const [decimalWay, dayWay] = [shown('number'), shown('date')];
  return readings.map(({ kind, formats }) => {
    const [first, second] = formats;
    let format = first ?? second;
    if (first && second && kind === 'number') {
      format =
        formats[
          decimalWay ?? Number(likelyDecimal === ',' && first.grouping === ',' && first.type === 'Integer')
        ];
    } else if (first && second && first.mask !== second.mask) {
      // Text is better than a date that may have its day and month swapped.
      if (dayWay === undefined) return { ...TEXT, asDates: { 'day first': first, 'month first': second } };
      format = formats[dayWay];
    }
    return format ? { ...format, trim: 'both' } : TEXT;
  });
}

/** Whether a value is a number, date or truth value in any format known here. */
export function looksTyped(value: string): boolean {
  return value.trim() !== '' && readingsOf([value.trim()]).formats.some(Boolean);
}

function readingsOf(values: readonly string[]): Readings {
  if (values.length === 0) return { kind: 'other', formats: [] };
  if (values.every((value) => /^(true|false)$/i.test(value)))
    return { kind: 'other', formats: [WORD_BOOLEAN] };
  if (values.length === 2 && values.includes('Y') && values.includes('N')) {
    return { kind: 'other', formats: [{ type: 'Boolean' }] };
  }
  const readsAll = (format: GuessedFormat | undefined): boolean =>
    format !== undefined && reads(format, values);
  const numbers = (['.', ','] as const).map((decimal) => [numberFormat(values, decimal)].find(readsAll));
  if (numbers.some(Boolean)) return { kind: 'number', formats: numbers };
  const orders: DayOrder[] = ['day first', 'month first'];
  const dates = orders.map((order) => dateFormats(values, order).find(readsAll));
  return { kind: dates.some(Boolean) ? 'date' : 'other', formats: dates };
}

function reads({ type, ...format }: GuessedFormat, values: readonly string[]): boolean {
  const parse = textParser(makeField('', type, format));
  try {
    for (const value of values) parse(value);
    return true;
  } catch (error) {
    if (error instanceof ValueError) return false;
    throw error;
  }
}
