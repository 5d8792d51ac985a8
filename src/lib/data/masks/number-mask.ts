// Reads the patterns of Java's DecimalFormat.
import { UserError } from '../errors';
import type { Rounding } from '../field';

export interface NumberSymbols {
  readonly decimal?: string;
  readonly grouping?: string;
  readonly currency?: string;
  readonly rounding?: Rounding;
}

export interface Affixes {
  readonly prefix: string;
  readonly suffix: string;
}

export interface NumberMask {
  readonly pattern: string;
  readonly positive: Affixes;
  readonly negative: Affixes;
  readonly minWhole: number;
  /** Counts only with an exponent. */
  readonly maxWhole: number;
  readonly minFraction: number;
  readonly maxFraction: number;
  /** 0 for no grouping. */
  readonly groupSize: number;
  readonly alwaysShowsPoint: boolean;
  /** 0 for no exponent. */
  readonly exponentDigits: number;
  /** The power of ten by which the text is larger than the value: 2 for percent, 3 for per mille. */
  readonly shift: number;
  readonly decimal: string;
  readonly grouping: string;
  readonly rounding: Rounding;
}

/** Whether a minus before a negative number is all that stands around the digits. */
export function hasOnlyMinus({ positive, negative }: NumberMask): boolean {
  return positive.prefix + positive.suffix + negative.suffix === '' && negative.prefix === '-';
}

interface Subpattern extends Affixes {
  /** Only `#`, `0`, `,` and `.`. */
  readonly body: string;
  readonly exponentDigits: number;
  readonly shift: number;
  readonly monetary: boolean;
}

// Quoted text, a run of digit places with its exponent, or one symbol.
const TOKEN = /''|'(?:[^']|'')*'|[#0,.]+(?:E0*)?|¤¤|[^]/g;

class MaskError extends UserError {
  constructor(pattern: string, reason: string) {
    super(`The number format '${pattern}' is not valid: ${reason}`);
  }
}

function readSubpattern(pattern: string, tokens: readonly string[], currency: string): Subpattern {
  const read = { prefix: '', suffix: '', body: '', exponentDigits: 0, shift: 0, monetary: false };
  for (const token of tokens) {
    let text = token;
    if (/^[#0,.]/.test(token)) {
      const [places, exponent] = token.split('E');
      if (exponent === '') throw new MaskError(pattern, 'E must be followed by 0');
      read.body += places;
      read.exponentDigits ||= exponent?.length ?? 0;
      continue;
    } else if (token[0] === "'") {
      if (token.length === 1) throw new MaskError(pattern, 'a quote is not closed');
      text = token === "''" ? "'" : token.slice(1, -1).replaceAll("''", "'");
    } else if (token[0] === '¤') {
      read.monetary = true;
      text = token.length === 2 ? 'USD' : currency;
    } else if (token === '%' || token === '‰') {
      if (read.shift > 0) throw new MaskError(pattern, 'it has more than one % or ‰');
      read.shift = token === '%' ? 2 : 3;
    }
    read[read.body === '' ? 'prefix' : 'suffix'] += text;
  }
  return read;
}

function readPlaces(
  pattern: string,
  body: string,
): Pick<
  NumberMask,
  'minWhole' | 'maxWhole' | 'minFraction' | 'maxFraction' | 'groupSize' | 'alwaysShowsPoint'
> {
  let places = body.replaceAll(',', '');
  // With a point and no 0, the place before the point, or else the one after it, is always shown.
  if (!places.includes('0')) places = places.replace(/#\.|^\.#/, (pair) => pair.replace('#', '0'));
  const match = /^(#*)(0*)(?:(\.)(0*)(#*))?$/.exec(places);
  if (!match) throw new MaskError(pattern, 'digits must come in the order #, 0, one point, 0, #');
  const [, optional, whole, point = '', fraction = '', optionalFraction = ''] = match;
  const lastComma = body.lastIndexOf(',');
  const groupSize = lastComma < 0 ? 0 : (point ? body.indexOf('.') : body.length) - lastComma - 1;
  if (lastComma >= 0 && groupSize <= 0) {
    const hint = 'write , for grouping and . for the point, and set the symbols apart from the format';
    throw new MaskError(pattern, hint);
  }
  return {
    minWhole: whole.length,
    maxWhole: optional.length + whole.length,
    minFraction: fraction.length,
    maxFraction: fraction.length + optionalFraction.length,
    groupSize,
    alwaysShowsPoint: places.startsWith('.') || places.endsWith('.'),
  };
}

export function compileNumberMask(pattern: string, symbols: NumberSymbols = {}): NumberMask {
  const tokens: string[] = pattern.match(TOKEN) ?? [];
  const separator = tokens.includes(';') ? tokens.indexOf(';') : tokens.length;
  const currency = symbols.currency || '$';
  const positive = readSubpattern(pattern, tokens.slice(0, separator), currency);
  const rest = tokens.slice(separator + 1);
  if (rest.includes(';') || (separator < tokens.length && positive.body === '')) {
    throw new MaskError(pattern, 'a ; may only stand between the positive and the negative form');
  }
  if (positive.exponentDigits > 0 && !/[#0]/.test(positive.body)) {
    throw new MaskError(pattern, 'an exponent needs a digit before it');
  }
  const given = rest.length > 0 ? readSubpattern(pattern, rest, currency) : positive;
  const differs = given.prefix !== positive.prefix || given.suffix !== positive.suffix;
  // Java has separate symbols for money, which Hop does not set.
  const monetary = positive.monetary || given.monetary;
  return {
    pattern,
    positive,
    negative: differs ? given : { prefix: `-${positive.prefix}`, suffix: positive.suffix },
    ...readPlaces(pattern, positive.body),
    exponentDigits: positive.exponentDigits,
    shift: positive.shift,
    decimal: (!monetary && symbols.decimal?.[0]) || '.',
    grouping: (!monetary && symbols.grouping?.[0]) || ',',
    rounding: symbols.rounding ?? 'half_even',
  };
}
