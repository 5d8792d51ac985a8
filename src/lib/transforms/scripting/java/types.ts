// Java's types and conversions. A `long` is a bigint, other numbers and `char` are numbers, and a box is its primitive.
import { Decimal, doubleText } from '$lib/data/decimal';
import { ValueError } from '$lib/data/errors';
import { truncateToInteger } from '$lib/data/integer';
import type { Row } from '$lib/data/value';
import { dateText } from '$lib/formats/script/java-strings';

/** Its type is known from the expression that gives it. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type JavaValue = any;

/** A primitive, a class by its simple name, an array such as `String[]`, or `null`. */
export type JavaType = string;

export interface Typed {
  readonly type: JavaType;
  value(row: Row): JavaValue;
}

/** A `Date`, or with `nanos` past the millisecond, a `Timestamp`. */
export interface JavaDate {
  readonly millis: number;
  readonly nanos?: number;
}

/** What an `Object` or `Number` is, since only the run knows its class. */
export interface Dynamic {
  readonly type: JavaType;
  readonly value: JavaValue;
}

export const BOXES: Readonly<Record<JavaType, JavaType>> = {
  ...{ byte: 'Byte', short: 'Short', char: 'Character', int: 'Integer' },
  ...{ long: 'Long', float: 'Float', double: 'Double', boolean: 'Boolean' },
};
const PRIMITIVES = new Map(Object.entries(BOXES).map(([primitive, box]) => [box, primitive]));
const WIDTHS = ['byte', 'short', 'char', 'int', 'long', 'float', 'double'];
export const BITS: Readonly<Record<JavaType, number>> = { byte: 8, short: 16, int: 32, long: 64 };

export const isPrimitive = (type: JavaType): boolean => Object.hasOwn(BOXES, type);
export const boxed = (type: JavaType): JavaType => (isPrimitive(type) ? BOXES[type] : type);
export const unboxed = (type: JavaType): JavaType => PRIMITIVES.get(type) ?? type;
export const isArithmetic = (type: JavaType): boolean => WIDTHS.includes(unboxed(type));
export const isDynamic = (type: JavaType): boolean => type === 'Object' || type === 'Number';

/** The type that arithmetic on these is done in. */
export function promoted(...types: JavaType[]): JavaType {
  return WIDTHS[Math.max(...['int', ...types].map((type) => WIDTHS.indexOf(unboxed(type))))];
}

export function parentOf(type: JavaType): JavaType | undefined {
  if (type === 'Timestamp') return 'Date';
  if (type === 'BigDecimal' || (isArithmetic(type) && type !== 'Character')) return 'Number';
  return type === 'Object' ? undefined : 'Object';
}

export function isSubclass(type: JavaType | undefined, of: JavaType): boolean {
  return type !== undefined && (type === of || isSubclass(parentOf(type), of));
}

/** Whether a value may be passed for a parameter. Java first looks for a method that needs no boxing. */
export function fits(from: JavaType, to: JavaType, mayBox: boolean): boolean {
  if (from === 'null') return !isPrimitive(to);
  if (isPrimitive(from) !== isPrimitive(to) && !mayBox) return false;
  if (!isPrimitive(to)) return isSubclass(boxed(from), to);
  const [narrow, wide] = [WIDTHS.indexOf(unboxed(from)), WIDTHS.indexOf(to)];
  return unboxed(from) === to || (narrow >= 0 && narrow < wide && to !== 'char');
}

export function notNull(value: JavaValue): JavaValue {
  if (value === null) throw new ValueError('The expression uses a value that is null');
  return value;
}

function toInt(value: number | bigint, from: JavaType): number {
  if (typeof value === 'bigint') return Number(BigInt.asIntN(32, value));
  return from === 'double' || from === 'float'
    ? Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, value)) | 0
    : value;
}

const NUMBER_CASTS: Readonly<Record<JavaType, (value: JavaValue, from: JavaType) => JavaValue>> = {
  byte: (value, from) => (toInt(value, from) << 24) >> 24,
  short: (value, from) => (toInt(value, from) << 16) >> 16,
  char: (value, from) => toInt(value, from) & 0xffff,
  int: toInt,
  long: truncateToInteger,
  float: (value) => Math.fround(Number(value)),
  double: Number,
};

export function castNumber(value: JavaValue, from: JavaType, to: JavaType): JavaValue {
  if (value instanceof Decimal)
    return castNumber(
      to in BITS ? BigInt.asIntN(64, value.toBigInt()) : value.toNumber(),
      to in BITS ? 'long' : 'double',
      to,
    );
  return unboxed(from) === to ? value : NUMBER_CASTS[to](value, unboxed(from));
}

export function toDynamic(value: JavaValue, type: JavaType): Dynamic | null {
  return value === null || isDynamic(type)
    ? value
    : { type: value.nanos === undefined ? boxed(type) : 'Timestamp', value };
}

/** For a conversion that is known to be allowed. */
export function converted({ type: from, value }: Typed, type: JavaType): Typed {
  if (from === type || from === 'null') return { type, value };
  if (isDynamic(from)) {
    const checked = (dynamic: Dynamic | null): JavaValue => {
      if (dynamic === null) return isPrimitive(type) ? notNull(null) : null;
      if (!isSubclass(dynamic.type, boxed(type)))
        throw new ValueError(`A ${dynamic.type} cannot be cast to ${type}`);
      return isDynamic(type) ? dynamic : dynamic.value;
    };
    return { type, value: (row) => checked(value(row)) };
  }
  if (isDynamic(type)) return { type, value: (row) => toDynamic(value(row), from) };
  if (!isPrimitive(type)) return { type, value };
  if (unboxed(from) === type) return { type, value: (row) => notNull(value(row)) };
  const [cast, source] = [NUMBER_CASTS[type], unboxed(from)];
  return { type, value: (row) => cast(notNull(value(row)), source) };
}

function floatText(value: number): string {
  let digits = 1;
  while (digits < 9 && Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return doubleText(value && Number(value.toPrecision(digits)));
}

export function textOf(value: JavaValue, type: JavaType): string {
  if (value === null || typeof value === 'string') return String(value);
  if (isDynamic(type)) return textOf(value.value, value.type);
  switch (unboxed(type)) {
    case 'double':
      return doubleText(value);
    case 'float':
      return floatText(value);
    case 'char':
      return String.fromCharCode(value);
    case 'Date':
    case 'Timestamp':
      return dateText(value.millis, value.nanos);
    case 'List':
      return `[${value.map((item: Dynamic) => textOf(item, 'Object')).join(', ')}]`;
    default:
      return String(value);
  }
}

export function areEqual(a: Dynamic | null, b: Dynamic | null): boolean {
  if (a === null || b === null) return a === b;
  if (isSubclass(a.type, 'Date') && isSubclass(b.type, 'Date'))
    return a.value.millis === b.value.millis && (a.type === 'Date' || a.value.nanos === b.value.nanos);
  return (
    a.type === b.type &&
    (a.value instanceof Decimal ? `${a.value}` === `${b.value}` : Object.is(a.value, b.value))
  );
}
