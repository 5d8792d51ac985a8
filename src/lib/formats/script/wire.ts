// A field's values as JSON, for crossing into and out of the sandbox. guest/bridge.ts is the other side.
import { buildColumn, textAt, valueAt } from '$lib/data/cells';
import { layoutOf, type Column } from '$lib/data/column';
import { Decimal } from '$lib/data/decimal';
import type { ValueType } from '$lib/data/field';
import { MAX_INTEGER, MIN_INTEGER, truncateToInteger } from '$lib/data/integer';
import { timestampMillis, timestampNanos, timestampOf } from '$lib/data/timestamp';
import type { Value } from '$lib/data/value';

export type Wire = null | string | number | boolean | number[];

export function toWire(value: Value, type: ValueType): Wire {
  if (typeof value === 'bigint') {
    if (type === 'Timestamp') return [timestampMillis(value), timestampNanos(value)];
    return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  }
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (value instanceof Uint8Array) return Array.from(value);
  return value instanceof Decimal ? value.toString() : value;
}

function integerOf(wire: Wire): bigint {
  if (typeof wire !== 'string' || !/\d$/.test(wire)) return truncateToInteger(Number(wire));
  const whole = BigInt(wire);
  return whole > MAX_INTEGER ? MAX_INTEGER : whole < MIN_INTEGER ? MIN_INTEGER : whole;
}

export function fromWire(wire: Wire, type: ValueType): Value {
  if (wire === null) return null;
  if (Array.isArray(wire))
    return type === 'Timestamp' ? timestampOf(wire[0], wire[1]) : Uint8Array.from(wire);
  if (type === 'Integer') return integerOf(wire);
  if (type === 'BigNumber')
    return typeof wire === 'number' ? Decimal.fromNumber(wire) : Decimal.parse(`${wire}`);
  return layoutOf(type) === 'float64' ? Number(wire) : wire;
}

export function columnToWire(column: Column, type: ValueType, start: number, end: number): Wire[] {
  const isText = type === 'String' && column.layout === 'bytes';
  const values: Wire[] = [];
  for (let row = start; row < end; row++)
    values.push(isText ? textAt(column, row) : toWire(valueAt(column, type, row), type));
  return values;
}

export function columnFromWire(values: readonly Wire[], type: ValueType, length: number): Column {
  if (type === 'String') return buildColumn(type, length, (row) => (values[row] ?? null) as string | null);
  return buildColumn(type, length, (row) => fromWire(values[row] ?? null, type));
}
