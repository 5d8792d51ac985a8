import {
  dateParts,
  dayOfWeek,
  dayOfYear,
  weekDate,
  weekOfMonth,
  yearOfEra,
  type DateParts,
  type WeekRule,
} from './calendar';
import { isNumericToken, monthNames, type DateLetters, type DateMask } from './date-mask';
import { offsetText, zoneName } from './zone-names';

/** The number that each numeric pattern letter stands for. */
export const LETTER_VALUES: Readonly<Record<string, (parts: DateParts, weeks: WeekRule) => number>> = {
  y: ({ year }) => yearOfEra(year),
  Y: (parts, weeks) => weekDate(parts, weeks).year,
  M: ({ month }) => month,
  L: ({ month }) => month,
  w: (parts, weeks) => weekDate(parts, weeks).week,
  W: weekOfMonth,
  D: dayOfYear,
  d: ({ day }) => day,
  F: ({ day }) => Math.ceil(day / 7),
  u: ({ dayNumber }) => dayOfWeek(dayNumber - 1),
  H: ({ hour }) => hour,
  k: ({ hour }) => hour || 24,
  K: ({ hour }) => hour % 12,
  h: ({ hour }) => hour % 12 || 12,
  m: ({ minute }) => minute,
  s: ({ second }) => second,
  S: ({ millisecond }) => millisecond,
};

function numberText({ letter, count }: DateLetters, parts: DateParts, mask: DateMask): string {
  const value = LETTER_VALUES[letter](parts, mask.locale.weeks);
  const size = count === 2 && (letter === 'y' || letter === 'Y') ? Math.abs(value) % 100 : Math.abs(value);
  return (value < 0 ? '-' : '') + `${size}`.padStart(count, '0');
}

function nameText({ letter, count }: DateLetters, parts: DateParts, instant: number, mask: DateMask): string {
  const width = count > 3 ? 'long' : 'short';
  const { locale } = mask;
  switch (letter) {
    case 'G':
      return locale.eras[width][parts.year > 0 ? 1 : 0];
    case 'E':
      return locale.weekdays[width][dayOfWeek(parts.dayNumber) - 1];
    case 'a':
      return locale.halfDays[parts.hour < 12 ? 0 : 1];
    case 'z':
      return zoneName(mask.zone, instant, width, locale.tag);
    case 'Z':
      return offsetText(parts.offset);
    case 'X':
      if (parts.offset === 0) return 'Z';
      return offsetText(parts.offset, count === 3 ? ':' : '').slice(0, count === 1 ? 3 : undefined);
    default:
      return monthNames(mask, letter)[width][parts.month - 1];
  }
}

/** `nanos` are those past the millisecond. */
export function formatDate(instant: number, mask: DateMask, nanos = 0): string {
  const parts = dateParts(instant, mask.zone);
  let text = '';
  for (const token of mask.tokens) {
    if (typeof token === 'string') {
      text += token;
    } else if (token.letter === 'S' && mask.fractional) {
      const fraction = `${parts.millisecond * 1e6 + nanos}`.padStart(9, '0');
      text += fraction.slice(0, token.count).padEnd(token.count, '0');
    } else {
      text += isNumericToken(token) ? numberText(token, parts, mask) : nameText(token, parts, instant, mask);
    }
  }
  return text;
}
