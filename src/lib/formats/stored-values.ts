// What the plain numbers and bytes in a Parquet or Avro file stand for, and how they become a field's values.
import { textFormatter, valueConverter } from '$lib/data/convert';
import { Decimal, doubleText } from '$lib/data/decimal';
import { ValueError } from '$lib/data/errors';
import { isTemporal, makeField, type Field, type ValueType } from '$lib/data/field';
import { DAY, instantOfWallTime, LAST_INSTANT, timeZone } from '$lib/data/masks/time-zone';
import { timestampMillis, timestampNanos, timestampOf } from '$lib/data/timestamp';
import type { Value } from '$lib/data/value';

export type Stored = string | number | bigint | boolean | Uint8Array;

export interface Meaning {
  readonly type: ValueType;
  readonly length?: number;
  readonly precision?: number;
  value(stored: Stored): Value;
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export function textOfBytes(bytes: Uint8Array): string {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    throw new ValueError('The bytes are not UTF-8 text. Read them as Binary');
  }
}

export function asStored(type: ValueType): Meaning {
  return { type, value: (stored) => stored };
}

export const WHOLE: Meaning = { type: 'Integer', value: (stored) => BigInt(stored as number) };

function checked(millis: number): number {
  if (Math.abs(millis) <= LAST_INSTANT) return millis;
  throw new ValueError('The date is outside the calendar');
}

export const DAYS: Meaning = {
  type: 'Date',
  value: (days) => instantOfWallTime(checked(Number(days) * DAY), timeZone()),
};

const NANOS_IN = { millis: 1_000_000n, micros: 1000n, nanos: 1n };
export type TimeUnit = keyof typeof NANOS_IN;

/** A time that is not in UTC is as a clock shows it, wherever it is read. */
export function moment(unit: TimeUnit, isUtc: boolean): Meaning {
  const nanosInUnit = NANOS_IN[unit];
  return {
    type: 'Timestamp',
    value(stored) {
      const nanos = BigInt(stored as bigint) * nanosInUnit;
      const millis = checked(timestampMillis(nanos));
      return isUtc ? nanos : timestampOf(instantOfWallTime(millis, timeZone()), timestampNanos(nanos));
    },
  };
}

export function decimal(length: number, scale: number): Meaning {
  const value = (stored: Stored): Decimal => {
    if (!(stored instanceof Uint8Array)) return new Decimal(BigInt(stored), scale);
    if (stored.length > 1024) throw new ValueError('The decimal has too many digits');
    const unsigned = stored.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
    return new Decimal(BigInt.asIntN(stored.length * 8, unsigned), scale);
  };
  return { type: 'BigNumber', length, precision: scale, value };
}

function plainText(value: Value): string {
  if (value instanceof Uint8Array) return textOfBytes(value);
  if (value instanceof Decimal) return value.toPlainString();
  return typeof value === 'number' ? doubleText(value) : String(value);
}

/** Throws `ValueError`. As in Hop, a date that is read as an Integer or a String gives the number that is stored. */
export function readerAs(meaning: Meaning, target: Field): (stored: Stored) => Value {
  const { type } = target;
  if (type === meaning.type) return meaning.value;
  if (isTemporal(meaning.type) && !isTemporal(type)) return readerAs(WHOLE, target);
  if (type === 'String') return (stored) => plainText(meaning.value(stored));
  const isText = meaning.type === 'Binary' || meaning.type === 'JSON';
  const source = {
    ...target,
    type: isText ? 'String' : meaning.type,
    trim: type === 'Binary' ? 'none' : 'both',
  } as const;
  const convert = valueConverter(source, target);
  return (stored) => convert(isText ? plainText(meaning.value(stored)) : meaning.value(stored));
}

export function latin1(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) text += String.fromCharCode(byte);
  return text;
}

/** For a value within a list, map or record. */
export function jsonOf({ type, value: valueOf }: Meaning, stored: Stored): string {
  const value = valueOf(stored);
  if (isTemporal(type)) {
    const mask = type === 'Date' ? 'yyyy-MM-dd' : "yyyy-MM-dd'T'HH:mm:ss.SSSSSSSSSXXX";
    return `"${textFormatter(makeField('', type, { mask }))(value)}"`;
  }
  if (value instanceof Uint8Array) return JSON.stringify(latin1(value));
  if (typeof value === 'string') return type === 'JSON' ? value : JSON.stringify(value);
  return typeof value === 'number' && !Number.isFinite(value) ? `"${value}"` : plainText(value);
}
