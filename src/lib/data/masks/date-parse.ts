// Reads the parts of a date from text. date-resolve.ts makes an instant of them.
import { addMonths, dateParts, floorMod } from './calendar';
import { isNumericToken, monthNames, type DateLetters, type DateMask } from './date-mask';
import { resolveDate, type ReadParts } from './date-resolve';
import { digitValue } from './digits';
import { HOUR, MINUTE, timeZone } from './time-zone';
import { matchZoneName } from './zone-names';

export interface ParsedDate {
  readonly instant: number;
  /** Past the millisecond. */
  readonly nanos: number;
}

const ISO_OFFSETS = [/([+-])(\d\d)/y, /([+-])(\d\d)(\d\d)/y, /([+-])(\d\d):(\d\d)/y];
const GMT_OFFSET = /([+-])(\d\d?):(\d\d)/y;
const ANY_SPACE = /\p{Zs}/u;

// A year of two digits lies within the hundred years from here.
const CENTURY_START = addMonths(Date.now(), -80 * 12, timeZone('UTC'));
/** Dates in this year may instead be a hundred years later. */
export const FIRST_SHORT_YEAR = dateParts(CENTURY_START, timeZone('UTC')).year;

export function fullYear(twoDigits: number): number {
  return FIRST_SHORT_YEAR + floorMod(twoDigits - FIRST_SHORT_YEAR, 100);
}

class DateReader {
  readonly parts: ReadParts = new Map();
  nanos = 0;
  /** The part that holds the century's first year, which may as well be the year after its last. */
  ambiguousYear: string | undefined;
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly mask: DateMask,
  ) {}

  read(): boolean {
    const { tokens } = this.mask;
    return tokens.every((token, index) => {
      if (typeof token === 'string') return this.readLiteral(token);
      if (!isNumericToken(token) && !'zZX'.includes(token.letter)) return this.readName(token.letter);
      // Numbers with nothing between them are as wide as their letters.
      const limit = isNumericToken(tokens[index + 1]) ? this.at + token.count : this.text.length;
      while (this.text[this.at] === ' ' || this.text[this.at] === '\t') this.at++;
      if (!isNumericToken(token)) return this.readZone(token);
      return limit <= this.text.length && this.readNumber(token, limit);
    });
  }

  private set(letter: string, value: number): true {
    this.parts.delete(letter);
    this.parts.set(letter, value);
    return true;
  }

  private readLiteral(literal: string): boolean {
    for (let index = 0; index < literal.length; index++) {
      const [wanted, found = ''] = [literal[index], this.text[this.at++]];
      if (found !== wanted && !(this.mask.lenient && ANY_SPACE.test(found) && ANY_SPACE.test(wanted)))
        return false;
    }
    return true;
  }

  private readNumber({ letter, count }: DateLetters, limit: number): boolean {
    const negative = this.text[this.at] === '-';
    if (negative) this.at++;
    const start = this.at;
    let value = 0;
    for (let digit; this.at < limit && (digit = digitValue(this.text.charCodeAt(this.at))) >= 0; this.at++) {
      value = value * 10 + digit;
    }
    const width = this.at - start;
    if (width === 0) return false;
    if (letter === 'S' && this.mask.fractional) {
      const nanos = width > 9 ? Math.floor(value / 10 ** (width - 9)) : value * 10 ** (9 - width);
      this.nanos = nanos % 1e6;
      return !negative && this.set('S', Math.floor(nanos / 1e6));
    }
    if (value >= 2 ** 31) return false;
    if ('yY'.includes(letter) && count <= 2 && width === 2 && !negative) {
      value = fullYear(value);
      if (value === FIRST_SHORT_YEAR) this.ambiguousYear = letter;
    }
    return this.setNumber(letter, negative ? 0 - value : value);
  }

  private setNumber(letter: string, value: number): boolean {
    const { lenient } = this.mask;
    switch (letter) {
      case 'k':
        return (lenient || value > 0) && this.set('H', value === 24 ? 0 : value);
      case 'h':
        return (lenient || value > 0) && this.set('K', value === 12 ? 0 : value);
      case 'u':
        return this.set('E', value === 7 ? 1 : value >= 1 && value < 7 ? value + 1 : value);
      default:
        return this.set(letter === 'L' ? 'M' : letter, value);
    }
  }

  private readName(letter: string): boolean {
    const { eras, weekdays, halfDays } = this.mask.locale;
    if (letter === 'G') return this.readOneOf('G', eras.short, 0);
    if (letter === 'a') return this.readOneOf('a', halfDays, 0);
    if (letter === 'E')
      return this.readOneOf('E', weekdays.long, 1) || this.readOneOf('E', weekdays.short, 1);
    const { long, short } = monthNames(this.mask, letter);
    const { standaloneMonths } = this.mask.locale;
    return this.readOneOf('M', [...long, ...short, ...standaloneMonths.long, ...standaloneMonths.short], 1);
  }

  /** Takes the longest name that fits. The list may go through the twelve months several times. */
  private readOneOf(letter: string, names: readonly string[], firstValue: number): boolean {
    let best = -1;
    names.forEach((name, index) => {
      if (best >= 0 && name.length <= names[best].length) return;
      if (this.text.slice(this.at, this.at + name.length).toUpperCase() === name.toUpperCase()) best = index;
    });
    if (best < 0) return false;
    this.at += names[best].length;
    return this.set(letter, (best % 12) + firstValue);
  }

  private readZone({ letter, count }: DateLetters): boolean {
    const signFollows = (): boolean => this.text[this.at] === '+' || this.text[this.at] === '-';
    if (letter === 'X') {
      if (signFollows()) return this.readOffset(ISO_OFFSETS[count - 1]);
      return this.text[this.at++] === 'Z' && this.set('Z', 0);
    }
    if (signFollows()) return this.readOffset(ISO_OFFSETS[1]);
    if (this.text.slice(this.at, this.at + 3).toUpperCase() === 'GMT') {
      this.at += 3;
      return signFollows() ? this.readOffset(GMT_OFFSET) : this.set('Z', 0);
    }
    const named = matchZoneName(this.text, this.at, this.mask.zone, this.mask.locale.tag);
    if (!named) return false;
    this.at = named.end;
    return this.set('Z', named.offset);
  }

  private readOffset(form: RegExp): boolean {
    form.lastIndex = this.at;
    const match = form.exec(this.text);
    if (!match) return false;
    this.at = form.lastIndex;
    const [hours, minutes] = [Number(match[2]), Number(match[3] ?? 0)];
    const size = hours * HOUR + minutes * MINUTE;
    return hours < 24 && minutes < 60 && this.set('Z', match[1] === '-' ? 0 - size : size);
  }
}

/** Null if the text does not start with a date. What follows one is ignored, as in Java. */
export function parseDate(text: string, mask: DateMask): ParsedDate | null {
  const reader = new DateReader(text, mask);
  if (!reader.read()) return null;
  const { parts, ambiguousYear, nanos } = reader;
  let instant = resolveDate(parts, mask);
  if (instant !== null && ambiguousYear && instant < CENTURY_START) {
    instant = resolveDate(parts.set(ambiguousYear, parts.get(ambiguousYear)! + 100), mask);
  }
  return instant === null ? null : { instant, nanos };
}
