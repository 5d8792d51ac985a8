import { wrapInteger } from '$lib/data/integer';
import type { GuessedFormat } from './guess-types';

export type DecimalSymbol = '.' | ',';

// A double keeps this many digits of any decimal.
const SAFE_DIGITS = 15;
// Where values differ in their decimals, rows outside the sample may have more.
const LEAST_VARYING_DECIMALS = 10;

const GROUPINGS: Readonly<Record<DecimalSymbol, string>> = { '.': ",'’\xa0\u202f", ',': '.\xa0\u202f' };

function numberPattern(decimal: DecimalSymbol): RegExp {
  // A leading zero marks a code, which must stay text.
  const whole = `0|[1-9]\\d*|[1-9]\\d{0,2}(?:(?<grouping>[${GROUPINGS[decimal]}])\\d{3})+|(?=[${decimal}]\\d)`;
  const number = `(?<whole>${whole})(?:[${decimal}](?<fraction>\\d+)(?<exponent>E-?\\d+)?)?`;
  return new RegExp(`^-?(?<before>[$€£¥] ?)?${number}(?<after>[ \xa0]?[$€£¥])?$`);
}

const PATTERNS = { '.': numberPattern('.'), ',': numberPattern(',') };

/** The format that reads all the values with this decimal symbol, and prints them much as they are. */
export function numberFormat(values: readonly string[], decimal: DecimalSymbol): GuessedFormat | undefined {
  const affixes = new Set<string>();
  const groupings = new Set<string>();
  let [fewestDecimals, mostDecimals] = [Infinity, 0];
  let [hasExponent, fitsDouble, fitsInteger] = [false, true, true];
  for (const value of values) {
    const parts = PATTERNS[decimal].exec(value)?.groups;
    if (!parts) return undefined;
    const { before = '', after = '', grouping, fraction = '', exponent } = parts;
    const whole = grouping ? parts.whole.replace(/\D/g, '') : parts.whole;
    affixes.add(`${before}0${after}`);
    if (grouping) groupings.add(grouping);
    fewestDecimals = Math.min(fewestDecimals, fraction.length);
    mostDecimals = Math.max(mostDecimals, fraction.length);
    hasExponent ||= exponent !== undefined;
    if (whole.length + fraction.length <= SAFE_DIGITS) continue;
    const plain = `${whole}.${fraction}`.replace(/\.?0*$/, '');
    fitsDouble &&= String(Number(plain)) === plain;
    fitsInteger &&= wrapInteger(BigInt(whole)) === BigInt(whole);
  }
  // Whole numbers past 64 bits are identifiers far more often than amounts.
  if (affixes.size > 1 || groupings.size > 1 || (mostDecimals === 0 && !fitsInteger)) return undefined;
  const [[affix], [grouping = '']] = [affixes, groupings];
  const places =
    fewestDecimals === mostDecimals ? mostDecimals : Math.max(mostDecimals, LEAST_VARYING_DECIMALS);
  const fraction = places > 0 ? `.${'0'.repeat(fewestDecimals).padEnd(places, '#')}` : '';
  return {
    type: mostDecimals === 0 ? 'Integer' : fitsDouble ? 'Number' : 'BigNumber',
    mask: hasExponent ? '0.0###############E0' : affix.replace('0', `${grouping ? '#,##0' : '0'}${fraction}`),
    decimal: mostDecimals > 0 || grouping ? decimal : '',
    grouping: grouping || (mostDecimals > 0 ? GROUPINGS[decimal][0] : ''),
  };
}
