import type { GuessedFormat } from './guess-types';

export type DayOrder = 'day first' | 'month first';

const DAYS: Readonly<Record<DayOrder, readonly string[]>> = {
  'day first': ['dd/MM/yyyy', 'd/M/yyyy', 'dd-MM-yyyy', 'd-M-yyyy'],
  'month first': ['MM/dd/yyyy', 'M/d/yyyy', 'MM-dd-yyyy', 'M-d-yyyy'],
};

// Years of two digits are left out, since the century would be a guess.
const PLAIN_DAYS = [
  ...['yyyy-MM-dd', 'yyyy-M-d', 'yyyy/MM/dd', 'yyyy/M/d', 'yyyy.MM.dd', 'dd.MM.yyyy', 'd.M.yyyy'],
  ...['dd-MMM-yyyy', 'd-MMM-yyyy', 'd MMM yyyy', 'd MMMM yyyy', 'MMM d, yyyy', 'MMMM d, yyyy'],
];

const CLOCKS = ['HH:mm', 'H:mm', 'HH:mm:ss', 'H:mm:ss', 'HH:mm:ss.SSS', 'h:mm a', 'h:mm:ss a'];
// Hop cannot read a zone after nanoseconds.
const TIMES = [
  '',
  ' HH:mm:ss.SSSSSSSSS',
  ...[' ', "'T'"].flatMap((gap) => CLOCKS.flatMap((clock) => [gap + clock, `${gap}${clock}XXX`])),
];

const SHAPES: Readonly<Record<string, string>> = {
  MMM: '[A-Za-z]{3}',
  MMMM: '[A-Za-z]{3,9}',
  SSSSSSSSS: '\\d{9}',
  XXX: '(Z|[+-]\\d\\d:\\d\\d)',
  a: '[AP]M',
  "'T'": 'T',
  '.': '\\.',
};

/** Java's parser is lax about widths and about what follows, so the text must also have the mask's shape. */
function shapeOf(mask: string): string {
  return mask.replace(
    /'T'|\.|([A-Za-z])\1*/g,
    (part) => SHAPES[part] ?? (part.length === 1 ? '\\d\\d?' : `\\d{${part.length}}`),
  );
}

/** The formats whose shape all the values have. They may still not be dates. */
export function dateFormats(values: readonly string[], order: DayOrder): GuessedFormat[] {
  const days = [...PLAIN_DAYS, ...DAYS[order]].filter((day) =>
    new RegExp(`^${shapeOf(day)}`).test(values[0]),
  );
  return days
    .flatMap((day) => TIMES.map((time) => day + time))
    .filter((mask) => {
      const shape = new RegExp(`^${shapeOf(mask)}$`);
      return values.every((value) => shape.test(value));
    })
    .map((mask) => ({ type: mask.includes('SSSS') ? 'Timestamp' : 'Date', mask }));
}
