// Arithmetic, statistics and finance.
import { Decimal } from '$lib/data/decimal';
import type { Rounding } from '$lib/data/field';
import { DIV_0, fail, finite, NUM, shown, VALUE, type Cell } from './cells';
import { overNumbers, strict, sum, type SheetFunction, type SheetFunctions } from './terms';

export function decimalOf(value: number): Decimal {
  return Decimal.fromNumber(shown(value));
}

const isSmallWhole = (value: number): boolean => Number.isInteger(value) && Math.abs(value) < 1e15;

/** As in Hop, products and quotients are worked out in decimal from 15 digits, so that 1.1 * 3 is 3.3. */
export function multiply(a: number, b: number): number {
  return finite(isSmallWhole(a) && isSmallWhole(b) ? a * b : decimalOf(a).multiply(decimalOf(b)).toNumber());
}

export function divide(a: number, b: number): number {
  if (b === 0) fail(DIV_0);
  return finite(isSmallWhole(a) && isSmallWhole(b) ? a / b : decimalOf(a).divide(decimalOf(b)).toNumber());
}

export function power(base: number, exponent: number): number {
  return finite(base < 0 && exponent > 0 && exponent < 1 ? -((-base) ** exponent) : base ** exponent);
}

export function rounded(value: number, digits: number, mode: Rounding = 'half_up'): Decimal {
  return decimalOf(value).rescale(Math.max(-400, Math.min(400, digits)), mode);
}

function toMultiple(value: number, step: number, mode: Rounding): number {
  if (value === 0 || step === 0) return 0;
  return decimalOf(value).divide(decimalOf(step)).rescale(0, mode).multiply(decimalOf(step)).toNumber();
}

const rounding = (mode: Rounding, parameters = 'number, whole'): SheetFunction =>
  strict(parameters, (value: number, digits = 0) => rounded(value, digits, mode).toNumber());
const stepping = (mode: Rounding): SheetFunction =>
  strict('number, number', (value: number, step: number) => {
    if (step === 0 && value !== 0 && mode === 'floor') fail(DIV_0);
    return value > 0 && step < 0 ? fail(NUM) : toMultiple(value, step, mode);
  });
const steppingAnySign = (mode: Rounding, otherMode: Rounding): SheetFunction =>
  strict('number, number?, number?', (value: number, step = 1, other = 0) =>
    toMultiple(value, Math.abs(step), other ? otherMode : mode),
  );

function product(from: number, to: number, step = 1): number {
  let result = 1;
  for (let factor = to; factor >= from && result < Infinity; factor -= step) result *= factor;
  return result;
}

const mean = (numbers: number[]): number =>
  numbers.length > 0 ? sum(numbers) / numbers.length : fail(DIV_0);
const deviations = (numbers: number[]): number[] => numbers.map((number) => number - mean(numbers));
const squares = (numbers: number[]): number => sum(numbers.map((number) => number ** 2));
const variance = (numbers: number[], lost: number): number =>
  numbers.length > lost ? squares(deviations(numbers)) / (numbers.length - lost) : fail(DIV_0);
const ranked = (numbers: number[], rank: number): number =>
  numbers.toSorted((a, b) => a - b)[rank] ?? fail(NUM);
const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));
const wholes = (numbers: number[]): number[] =>
  numbers.map((number) => (number < 0 ? fail(NUM) : Math.trunc(number)));

/** Student's t, by the finite series that whole degrees of freedom have. */
function studentBelow(t: number, freedom: number): number {
  if (!(freedom >= 1 && freedom <= 1e7)) fail(NUM);
  const angle = Math.atan(t / Math.sqrt(freedom));
  const isOdd = freedom % 2 === 1;
  let total = 0;
  for (let k = isOdd ? 3 : 2, term = isOdd ? Math.cos(angle) : 1; k <= freedom; k += 2) {
    total += term;
    term *= (Math.cos(angle) ** 2 * (k - 1)) / k;
  }
  return 0.5 + (isOdd ? (angle + Math.sin(angle) * total) / Math.PI : (Math.sin(angle) * total) / 2);
}

function studentDensity(t: number, freedom: number): number {
  if (!(freedom >= 1 && freedom <= 1e7)) fail(NUM);
  let scale = freedom % 2 === 1 ? 1 / Math.PI : 0.5;
  for (let k = freedom - 1; k >= 2; k -= 2) scale *= k / (k - 1);
  return (scale / Math.sqrt(freedom)) * (1 + t ** 2 / freedom) ** (-(freedom + 1) / 2);
}

function poisson(count: number, average: number, isCumulative: boolean): number {
  if (count < 0 || count > 1e7 || average < 0) fail(NUM);
  let [logTerm, total] = [-average, Math.exp(-average)];
  for (let k = 1; k <= count; k++) total += Math.exp((logTerm += Math.log(average / k)));
  return isCumulative ? total : Math.exp(logTerm);
}

const normalDensity = (z: number): number => Math.exp(-(z ** 2) / 2) / Math.sqrt(2 * Math.PI);

function normalBelow(z: number): number {
  if (Math.abs(z) > 8) return z > 0 ? 1 : normalDensity(z) / (-z - 1 / z);
  let total = 0;
  for (let k = 3, term = z; total + term !== total; k += 2)
    [total, term] = [total + term, (term * z ** 2) / k];
  return 0.5 + total * normalDensity(z);
}

/** What a payment of 1 in each period has grown to. */
const annuity = (rate: number, periods: number, isEarly: number): number =>
  rate === 0 ? periods : (((1 + rate) ** periods - 1) * (isEarly ? 1 + rate : 1)) / rate;
const futureValue = (rate: number, periods: number, each: number, now = 0, isEarly = 0): number =>
  -(now * (1 + rate) ** periods + each * annuity(rate, periods, isEarly));
const payment = (rate: number, periods: number, now: number, future = 0, isEarly = 0): number =>
  -(future + now * (1 + rate) ** periods) / annuity(rate, periods, isEarly);
const interest = (
  rate: number,
  period: number,
  periods: number,
  now: number,
  future = 0,
  isEarly = 0,
): number =>
  isEarly && period === 1
    ? 0
    : (futureValue(rate, period - 1, payment(rate, periods, now, future, isEarly), now, isEarly) * rate) /
      (isEarly ? 1 + rate : 1);

function rateOf(periods: number, each: number, now: number, future = 0, isEarly = 0, guess = 0.1): number {
  const miss = (rate: number): number => futureValue(rate, periods, each, now, isEarly) - future;
  for (let round = 0, rate = guess; round < 100; round++) {
    const step = (miss(rate) * 1e-7) / (miss(rate + 1e-7) - miss(rate));
    rate -= step;
    if (Math.abs(step) < 1e-12) return rate;
  }
  return fail(NUM);
}

/** Ten digits, in two's complement. */
function fromBase(base: number): SheetFunction {
  return strict('text', (text: string) => {
    if (text.length > 10 || [...text].some((digit) => Number.isNaN(parseInt(digit, base)))) fail(NUM);
    const value = parseInt(text || '0', base);
    return value >= base ** 10 / 2 ? value - base ** 10 : value;
  });
}

function toBase(base: number): SheetFunction {
  return strict('whole, whole?', (value: number, width = 0) => {
    if (value < -(base ** 10) / 2 || value >= base ** 10 / 2 || width > 10) fail(NUM);
    return (value < 0 ? value + base ** 10 : value).toString(base).toUpperCase().padStart(width, '0');
  });
}

/** As text, which is how Hop gives them. */
function complexParts(text: string): [string, string] {
  const number = String.raw`\d+\.?\d*(?:E[+-]?\d+)?`;
  const [, real = '0', sign, size] =
    new RegExp(`^([+-]?${number}(?=[+-]|$))?(?:([+-]?)(${number})?[ij])?$`).exec(text) ?? fail(NUM);
  return [real, sign === undefined ? '0' : (sign === '-' ? sign : '') + (size ?? '1')];
}

function complex(real: number, imaginary: number, suffix = 'i'): string {
  if (!/^[ij]$/.test(suffix)) fail(VALUE);
  if (imaginary === 0) return `${real}`;
  const sign = imaginary < 0 ? '-' : real ? '+' : '';
  return `${real || ''}${sign}${Math.abs(imaginary) === 1 ? '' : Math.abs(imaginary)}${suffix}`;
}

const PLAIN = 'abs acos acosh asin asinh atan atanh cos cosh exp log10 sign sin sinh sqrt tan tanh'.split(
  ' ',
);
const LOAN = 'number, number, number, number?, number?';

export const NUMBERS: SheetFunctions = {
  ...Object.fromEntries(PLAIN.map((name) => [name.toUpperCase(), strict('number', Math[name as 'abs'])])),
  LN: strict('number', Math.log),
  LOG: strict('number, number?', (value: number, base = 10) =>
    base === 10 ? Math.log10(value) : Math.log(value) / Math.log(base),
  ),
  ATAN2: strict('number, number', (x: number, y: number) => (x || y ? Math.atan2(y, x) : fail(DIV_0))),
  DEGREES: strict('number', (angle: number) => (angle * 180) / Math.PI),
  RADIANS: strict('number', (angle: number) => (angle * Math.PI) / 180),
  PI: strict('', () => Math.PI),
  POWER: strict('number, number', Math.pow),
  N: strict('value', (cell: Cell) => (typeof cell === 'string' ? 0 : Number(cell))),
  INT: strict('number', Math.floor),
  MOD: strict('number, number', (a: number, b: number) =>
    b === 0 ? fail(DIV_0) : a % b && a < 0 !== b < 0 ? (a % b) + b : a % b,
  ),
  QUOTIENT: strict('number, number', (a: number, b: number) => (b === 0 ? fail(DIV_0) : Math.trunc(a / b))),
  ROUND: rounding('half_up'),
  ROUNDUP: rounding('up'),
  ROUNDDOWN: rounding('down'),
  TRUNC: rounding('down', 'number, whole?'),
  CEILING: stepping('ceiling'),
  FLOOR: stepping('floor'),
  'CEILING.MATH': steppingAnySign('ceiling', 'up'),
  'FLOOR.MATH': steppingAnySign('floor', 'down'),
  'CEILING.PRECISE': steppingAnySign('ceiling', 'ceiling'),
  'FLOOR.PRECISE': steppingAnySign('floor', 'floor'),
  MROUND: strict('number, number', (value: number, step: number) =>
    value * step < 0 ? fail(NUM) : toMultiple(value, step, 'half_up'),
  ),
  EVEN: strict('number', (value: number) => toMultiple(value, 2, 'up')),
  ODD: strict(
    'number',
    (value: number) => (value < 0 ? -1 : 1) * (2 * Math.ceil((Math.abs(value) + 1) / 2) - 1),
  ),
  FACT: strict('whole', (value: number) => (value < 0 ? fail(NUM) : product(2, value))),
  FACTDOUBLE: strict('whole', (value: number) => (value < 0 ? fail(NUM) : product(2, value, 2))),
  COMBIN: strict('whole, whole', (all: number, taken: number) => {
    let ways = taken < 0 || taken > all ? fail(NUM) : 1;
    for (let k = 1; k <= Math.min(taken, all - taken) && ways < Infinity; k++)
      ways = (ways * (all - k + 1)) / k;
    return Math.round(ways);
  }),
  DELTA: strict('number, number?', (a: number, b = 0) => Number(a === b)),
  RAND: strict('', Math.random),
  RANDBETWEEN: strict('number, number', (low: number, high: number) =>
    low > high
      ? fail(NUM)
      : Math.ceil(low) + Math.floor(Math.random() * Math.max(0, Math.floor(high) - Math.ceil(low) + 1)),
  ),
  SUM: overNumbers(sum),
  SUMSQ: overNumbers(squares),
  PRODUCT: overNumbers((numbers) => numbers.reduce((a, b) => a * b, Math.sign(numbers.length))),
  MAX: overNumbers((numbers) => (numbers.length > 0 ? Math.max(...numbers) : 0)),
  MIN: overNumbers((numbers) => (numbers.length > 0 ? Math.min(...numbers) : 0)),
  AVERAGE: overNumbers(mean),
  AVEDEV: overNumbers((numbers) => mean(deviations(numbers).map(Math.abs))),
  DEVSQ: overNumbers((numbers) => squares(deviations(numbers))),
  GEOMEAN: overNumbers((numbers) => Math.exp(mean(numbers.map(Math.log))) || fail(NUM)),
  MEDIAN: overNumbers(
    (numbers) => (ranked(numbers, numbers.length >> 1) + ranked(numbers, (numbers.length - 1) >> 1)) / 2,
  ),
  ...Object.fromEntries(
    Object.entries({ '': 1, '.S': 1, P: 0, '.P': 0 }).flatMap(([suffix, lost]) => [
      [`VAR${suffix}`, overNumbers((numbers) => variance(numbers, lost))],
      [`STDEV${suffix}`, overNumbers((numbers) => Math.sqrt(variance(numbers, lost)))],
    ]),
  ),
  SMALL: strict('numbers, whole', (numbers: number[], rank: number) => ranked(numbers, rank - 1)),
  LARGE: strict('numbers, whole', (numbers: number[], rank: number) =>
    ranked(numbers, numbers.length - rank),
  ),
  GCD: overNumbers((numbers) => wholes(numbers).reduce(greatestDivisor, 0)),
  LCM: overNumbers((numbers) =>
    wholes(numbers).reduce((a, b) => a && b && finite((a * b) / greatestDivisor(a, b)), 1),
  ),
  POISSON: strict('whole, number, logical', poisson),
  'POISSON.DIST': strict('whole, number, logical', poisson),
  NORMSDIST: strict('number', normalBelow),
  NORMDIST: strict(
    'number, number, number, logical',
    (x: number, middle: number, spread: number, isCumulative: boolean) =>
      spread <= 0
        ? fail(NUM)
        : isCumulative
          ? normalBelow((x - middle) / spread)
          : normalDensity((x - middle) / spread) / spread,
  ),
  'T.DIST': strict('number, whole, logical', (t: number, freedom: number, isCumulative: boolean) =>
    (isCumulative ? studentBelow : studentDensity)(t, freedom),
  ),
  'T.DIST.RT': strict('number, whole', (t: number, freedom: number) => studentBelow(-t, freedom)),
  'T.DIST.2T': strict('number, whole', (t: number, freedom: number) =>
    t < 0 ? fail(NUM) : 2 * studentBelow(-t, freedom),
  ),
  TDIST: strict('number, whole, whole', (t: number, freedom: number, tails: number) =>
    t < 0 || tails < 1 || tails > 2 ? fail(NUM) : tails * studentBelow(-t, freedom),
  ),
  FV: strict(LOAN, futureValue),
  PMT: strict(LOAN, payment),
  PV: strict(
    LOAN,
    (rate: number, periods: number, each: number, future = 0, isEarly = 0) =>
      -(future + each * annuity(rate, periods, isEarly)) / (1 + rate) ** periods,
  ),
  NPER: strict(LOAN, (rate: number, each: number, now: number, future = 0, isEarly = 0) => {
    const worth = (each * (isEarly ? 1 + rate : 1)) / rate;
    return rate === 0
      ? -(future + now) / each
      : Math.log((worth - future) / (worth + now)) / Math.log(1 + rate);
  }),
  RATE: strict(`${LOAN}, number?`, rateOf),
  IPMT: strict(`number, ${LOAN}`, interest),
  PPMT: strict(
    `number, ${LOAN}`,
    (rate: number, period: number, ...loan: [number, number]) =>
      payment(rate, ...loan) - interest(rate, period, ...loan),
  ),
  NPV: strict('number, numbers…', (rate: number, ...flows: number[][]) =>
    sum(flows.flat().map((flow, at) => flow / (1 + rate) ** (at + 1))),
  ),
  BIN2DEC: fromBase(2),
  OCT2DEC: fromBase(8),
  HEX2DEC: fromBase(16),
  DEC2BIN: toBase(2),
  DEC2HEX: toBase(16),
  COMPLEX: strict('number, number, text?', complex),
  IMREAL: strict('text', (text: string) => complexParts(text)[0]),
  IMAGINARY: strict('text', (text: string) => complexParts(text)[1]),
};
