// Reads the patterns of Java's SimpleDateFormat.
import { UserError } from '../errors';
import { dateLocale, type DateLocale, type Names } from './date-locale';
import { timeZone, type TimeZone } from './time-zone';

/** A run of one pattern letter, such as `yyyy`. */
export interface DateLetters {
  readonly letter: string;
  readonly count: number;
}

export type DateToken = string | DateLetters;

export interface DateMask {
  readonly pattern: string;
  readonly tokens: readonly DateToken[];
  readonly zone: TimeZone;
  readonly locale: DateLocale;
  /** Parts out of range carry over, so that 31 April is 1 May. */
  readonly lenient: boolean;
  /** More than three S stand for a fraction of a second, as for a Timestamp, and not for milliseconds. */
  readonly fractional: boolean;
}

export interface DateMaskOptions {
  readonly timeZone?: string;
  readonly locale?: string;
  readonly lenientDate?: boolean;
  readonly nanoseconds?: boolean;
}

const LETTERS = 'GyMdkHmsSEDFwWahKzZYuXL';
const TOKEN = /''|'(?:[^']|'')*'|([a-zA-Z])\1*|[^]/g;

function readToken(text: string, pattern: string): DateToken {
  const refuse = (reason: string): never => {
    throw new UserError(`The date format '${pattern}' is not valid: ${reason}`);
  };
  if (text === "'") refuse('a quote is not closed');
  if (text[0] === "'") return text === "''" ? "'" : text.slice(1, -1).replaceAll("''", "'");
  if (!/^[a-zA-Z]/.test(text)) return text;
  const [letter] = text;
  if (!LETTERS.includes(letter)) refuse(`${letter} means nothing. Put plain text in single quotes.`);
  if (letter === 'X' && text.length > 3) refuse('it may have X, XX or XXX');
  return { letter, count: text.length };
}

export function compileDateMask(pattern: string, options: DateMaskOptions = {}): DateMask {
  const tokens = (pattern.match(TOKEN) ?? []).map((text) => readToken(text, pattern));
  const hasLongFraction = tokens.some(
    (token) => typeof token !== 'string' && token.letter === 'S' && token.count > 3,
  );
  return {
    pattern,
    tokens,
    zone: timeZone(options.timeZone),
    locale: dateLocale(options.locale),
    lenient: options.lenientDate ?? false,
    fractional: hasLongFraction && options.nanoseconds === true,
  };
}

export function isNumericToken(token: DateToken | undefined): boolean {
  if (token === undefined || typeof token === 'string') return false;
  return 'ML'.includes(token.letter) ? token.count < 3 : !'GEazZX'.includes(token.letter);
}

export function monthNames({ tokens, locale }: DateMask, letter: string): Names {
  const alone = letter === 'L' || tokens.filter((token) => typeof token !== 'string').length === 1;
  return alone ? locale.standaloneMonths : locale.months;
}
