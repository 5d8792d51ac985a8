import { Decimal, doubleText, NUMBERED_ROUNDINGS } from '$lib/data/decimal';
import { excerpt, ValueError } from '$lib/data/errors';
import type { Rounding } from '$lib/data/field';
import { MAX_INTEGER, MIN_INTEGER, roundToInteger, wrapInteger } from '$lib/data/integer';
import type { Members } from './members';
import { divisor } from './operators';
import { BITS, BOXES, castNumber, textOf, type Dynamic, type JavaType, type JavaValue } from './types';

const order = (a: JavaValue, b: JavaValue): number => (a < b ? -1 : a > b ? 1 : 0);
const least = (a: JavaValue, b: JavaValue): JavaValue =>
  typeof a === 'bigint' ? (a < b ? a : b) : Math.min(a, b);
const most = (a: JavaValue, b: JavaValue): JavaValue =>
  typeof a === 'bigint' ? (a > b ? a : b) : Math.max(a, b);

function refuse(text: string | null, type: JavaType): never {
  throw new ValueError(`'${excerpt(String(text))}' is not a valid ${type}`);
}

function parseWhole(text: string | null, type: JavaType, radix = 10): JavaValue {
  const [, sign, digits] = /^([+-]?)([\da-z]+)$/i.exec(text ?? '') ?? refuse(text, type);
  let value = 0n;
  for (const digit of digits)
    value =
      value * BigInt(radix) +
      (parseInt(digit, 36) < radix ? BigInt(parseInt(digit, 36)) : refuse(text, type));
  if (sign === '-') value = -value;
  return BigInt.asIntN(BITS[type], value) === value ? castNumber(value, 'long', type) : refuse(text, type);
}

function parseFraction(text: string, type: JavaType): number {
  const [, number] =
    /^([+-]?(?:NaN|Infinity|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?))[dfDF]?$/.exec(text.trim()) ??
    refuse(text, type);
  return castNumber(Number(number), 'double', type);
}

/** The members of `Long`, `Double` and their kin. */
export function boxMembers(type: JavaType): Members {
  const box = BOXES[type];
  const parseName = `parse${type[0].toUpperCase()}${type.slice(1)}`;
  const parse = (text: string, radix?: number): JavaValue =>
    BITS[type] ? parseWhole(text, type, radix) : parseFraction(text, type);
  const unsigned = (radix: number) => (value: JavaValue) =>
    BigInt.asUintN(BITS[type], BigInt(value)).toString(radix);
  const common: Members = {
    [`static new(${type}):${box}`]: (value) => value,
    [`static new(String):${box}`]: parse,
    [`static valueOf(${type}):${box}`]: (value) => value,
    [`static valueOf(String):${box}`]: parse,
    [`static ${parseName}(String):${type}`]: parse,
    [`static toString(${type}):String`]: (value) => textOf(value, type),
    [`static compare(${type},${type}):int`]: order,
    [`static min(${type},${type}):${type}`]: least,
    [`static max(${type},${type}):${type}`]: most,
    [`compareTo(${box}):int`]: order,
  };
  if (BITS[type]) {
    const shift = BigInt(64 - BITS[type]);
    return {
      ...common,
      [`static MAX_VALUE:${type}`]: () => castNumber(MAX_INTEGER >> shift, 'long', type),
      [`static MIN_VALUE:${type}`]: () => castNumber(MIN_INTEGER >> shift, 'long', type),
      [`static ${parseName}(String,int):${type}`]: parse,
      [`static valueOf(String,int):${box}`]: parse,
      [`static toString(${type},int):String`]: (value, radix) => value.toString(radix),
      [`static toHexString(${type}):String`]: unsigned(16),
      [`static toOctalString(${type}):String`]: unsigned(8),
      [`static toBinaryString(${type}):String`]: unsigned(2),
      [`static signum(${type}):int`]: (value) => order(value, 0),
    };
  }
  const isInfinite = (value: number): boolean => Math.abs(value) === Infinity;
  return {
    ...common,
    [`static MAX_VALUE:${type}`]: () => (type === 'double' ? Number.MAX_VALUE : 2 ** 128 - 2 ** 104),
    [`static MIN_VALUE:${type}`]: () => (type === 'double' ? Number.MIN_VALUE : 2 ** -149),
    [`static NaN:${type}`]: () => NaN,
    [`static POSITIVE_INFINITY:${type}`]: () => Infinity,
    [`static NEGATIVE_INFINITY:${type}`]: () => -Infinity,
    [`static isNaN(${type}):boolean`]: Number.isNaN,
    [`static isFinite(${type}):boolean`]: Number.isFinite,
    [`static isInfinite(${type}):boolean`]: isInfinite,
    'isNaN():boolean': Number.isNaN,
    'isInfinite():boolean': isInfinite,
  };
}

export const NUMBER: Members = Object.fromEntries(
  ['byte', 'short', 'int', 'long', 'float', 'double'].map((to) => [
    `${to}Value():${to}`,
    ({ value, type }: Dynamic) => castNumber(value, type, to),
  ]),
);

const floorMod = (a: JavaValue, b: JavaValue): JavaValue => ((a % divisor(b)) + b) % b;
const floorDiv = (a: JavaValue, b: JavaValue): JavaValue => (a - floorMod(a, b)) / b;
const OF_A_DOUBLE =
  'sqrt cbrt exp expm1 log log10 log1p sin cos tan asin acos atan sinh cosh tanh ceil floor'.split(' ');

export const MATH: Members = {
  ...Object.fromEntries(OF_A_DOUBLE.map((name) => [`static ${name}(double):double`, Math[name as 'sqrt']])),
  ...Object.fromEntries(
    ['int', 'long', 'float', 'double'].flatMap((type) => [
      [`static min(${type},${type}):${type}`, least],
      [`static max(${type},${type}):${type}`, most],
    ]),
  ),
  'static PI:double': () => Math.PI,
  'static E:double': () => Math.E,
  'static abs(int):int': (value) => Math.abs(value) | 0,
  'static abs(long):long': (value: bigint) => wrapInteger(value < 0n ? -value : value),
  'static abs(float):float': Math.abs,
  'static abs(double):double': Math.abs,
  'static round(float):int': (value) => castNumber(Math.round(value), 'float', 'int'),
  'static round(double):long': roundToInteger,
  'static rint(double):double': (value) =>
    Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value),
  'static signum(double):double': Math.sign,
  'static pow(double,double):double': Math.pow,
  'static atan2(double,double):double': Math.atan2,
  'static hypot(double,double):double': Math.hypot,
  'static toRadians(double):double': (angle) => angle * (Math.PI / 180),
  'static toDegrees(double):double': (angle) => angle * (180 / Math.PI),
  'static random():double': Math.random,
  'static floorMod(int,int):int': (a, b) => floorMod(a, b) | 0,
  'static floorMod(long,long):long': floorMod,
  'static floorDiv(int,int):int': (a, b) => floorDiv(a, b) | 0,
  'static floorDiv(long,long):long': (a, b) => wrapInteger(floorDiv(a, b)),
  'static toIntExact(long):int': (value) => parseWhole(`${value}`, 'int'),
};

export const ROUNDING_MODE: Members = Object.fromEntries(
  NUMBERED_ROUNDINGS.map((mode) => [`static ${mode.toUpperCase()}:RoundingMode`, () => mode]),
);

type Precision = readonly [digits: number, mode: Rounding];

export const MATH_CONTEXT: Members = {
  'static new(int):MathContext': (digits) => [digits, 'half_up'],
  'static new(int,RoundingMode):MathContext': (...precision) => precision,
  ...Object.fromEntries(
    Object.entries({ 32: 7, 64: 16, 128: 34 }).map(([bits, digits]) => [
      `static DECIMAL${bits}:MathContext`,
      () => [digits, 'half_even'],
    ]),
  ),
};

function modeOf(mode: Rounding | number): Rounding {
  return typeof mode === 'string' ? mode : (NUMBERED_ROUNDINGS[mode] ?? refuse(`${mode}`, 'rounding mode'));
}

/** Every digit of the double, as `new BigDecimal(0.1)` has. */
function exactly(value: number): Decimal {
  if (!Number.isFinite(value)) refuse(doubleText(value), 'BigDecimal');
  let scale = 0;
  for (; !Number.isInteger(value); scale++) value *= 2;
  return new Decimal(BigInt(value) * 5n ** BigInt(scale), scale);
}

function exactQuotient(a: Decimal, b: Decimal): Decimal {
  const quotient = a.divide(b, a.precision + 4 * b.precision);
  if (quotient.multiply(b).compare(a) !== 0)
    throw new ValueError(`${a} / ${b} has no end. Give divide a scale and a rounding mode`);
  return quotient;
}

function scaledQuotient(a: Decimal, b: Decimal, scale: number, mode: Rounding | number): Decimal {
  // With this many digits to spare, rounding them cannot make a tie where there was none.
  const digits = Math.abs(scale - a.scale + b.scale) + a.precision + 2 * b.precision + 4;
  return a.divide(b, digits).rescale(scale, modeOf(mode));
}

const limited = (value: Decimal, [digits, mode]: Precision = [0, 'up']): Decimal =>
  digits > 0 ? value.round(digits, mode) : value;
const movePoint = ({ unscaled, scale }: Decimal, right: number): Decimal =>
  new Decimal(unscaled, scale - right).rescale(Math.max(0, scale - right));

export const BIG_DECIMAL: Members = {
  ...Object.fromEntries(
    NUMBERED_ROUNDINGS.map((mode, number) => [`static ROUND_${mode.toUpperCase()}:int`, () => number]),
  ),
  ...Object.fromEntries(
    Object.entries({ ZERO: 0n, ONE: 1n, TEN: 10n }).map(([name, value]) => [
      `static ${name}:BigDecimal`,
      () => Decimal.fromBigInt(value),
    ]),
  ),
  'static new(long):BigDecimal': Decimal.fromBigInt,
  'static new(double):BigDecimal': exactly,
  'static new(String):BigDecimal': Decimal.parse,
  'static valueOf(long):BigDecimal': Decimal.fromBigInt,
  'static valueOf(double):BigDecimal': Decimal.fromNumber,
  'static valueOf(long,int):BigDecimal': (unscaled, scale) => new Decimal(unscaled, scale),
  ...Object.fromEntries(
    (['add', 'subtract', 'multiply', 'remainder'] as const).flatMap((name) =>
      ['', ',MathContext'].map((context) => [
        `${name}(BigDecimal${context}):BigDecimal`,
        (a: Decimal, b: Decimal, precision?: Precision) => limited(a[name](b), precision),
      ]),
    ),
  ),
  ...Object.fromEntries(
    ['RoundingMode', 'int'].flatMap((modeType) => [
      [`divide(BigDecimal,int,${modeType}):BigDecimal`, scaledQuotient],
      [
        `divide(BigDecimal,${modeType}):BigDecimal`,
        (a: Decimal, b: Decimal, mode: Rounding) => scaledQuotient(a, b, a.scale, mode),
      ],
      [
        `setScale(int,${modeType}):BigDecimal`,
        (value: Decimal, scale: number, mode: Rounding) => value.rescale(scale, modeOf(mode)),
      ],
    ]),
  ),
  'divide(BigDecimal):BigDecimal': exactQuotient,
  'divide(BigDecimal,MathContext):BigDecimal': (a, b, [digits, mode]) =>
    digits > 0 ? a.divide(b, digits, mode) : exactQuotient(a, b),
  'setScale(int):BigDecimal': (value, scale) => value.rescale(scale, 'unnecessary'),
  'round(MathContext):BigDecimal': limited,
  'pow(int):BigDecimal': ({ unscaled, scale }, power) =>
    new Decimal(unscaled ** BigInt(power), scale * power),
  'negate():BigDecimal': (value) => value.negate(),
  'abs():BigDecimal': (value) => value.abs(),
  'min(BigDecimal):BigDecimal': (a, b) => (a.compare(b) <= 0 ? a : b),
  'max(BigDecimal):BigDecimal': (a, b) => (a.compare(b) >= 0 ? a : b),
  'movePointLeft(int):BigDecimal': (value, places) => movePoint(value, -places),
  'movePointRight(int):BigDecimal': movePoint,
  'stripTrailingZeros():BigDecimal': (value) => value.stripZeros(),
  'compareTo(BigDecimal):int': (a, b) => a.compare(b),
  'signum():int': (value) => value.sign,
  'scale():int': (value) => value.scale,
  'precision():int': (value) => value.precision,
  'toPlainString():String': (value) => value.toPlainString(),
};
