// PostgreSQL's types, and their values as text.
import type { Batch } from '$lib/data/batch';
import { valueAt } from '$lib/data/cells';
import { int64AsNumber, isNull } from '$lib/data/column';
import { Decimal } from '$lib/data/decimal';
import { makeField, type Field, type ValueType } from '$lib/data/field';
import { LAST_INSTANT } from '$lib/data/masks/time-zone';
import { timestampOf } from '$lib/data/timestamp';
import type { Value } from '$lib/data/value';
import { hexToBytes } from '@noble/hashes/utils';
import { decimalField, integerField, textField, timestampField } from '../field-types';
import type { ResultColumn } from '../result-rows';
import { momentText, readMoment, type Moment } from '../time-text';
import type { ColumnDescription, Parameter } from './messages';

const OID = {
  bool: 16,
  bytea: 17,
  name: 19,
  int8: 20,
  int2: 21,
  int4: 23,
  text: 25,
  oid: 26,
  json: 114,
  float4: 700,
  float8: 701,
  money: 790,
  bpchar: 1042,
  varchar: 1043,
  date: 1082,
  time: 1083,
  timestamp: 1114,
  timestamptz: 1184,
  timetz: 1266,
  bit: 1560,
  numeric: 1700,
  uuid: 2950,
  jsonb: 3802,
} as const;

const FIXED_TYPES: Partial<Record<ValueType, number>> = {
  Integer: OID.int8,
  Number: OID.float8,
  BigNumber: OID.numeric,
  Boolean: OID.bool,
  Binary: OID.bytea,
};

/** Texts and dates are left to the server, so that they suit an enum, or a timestamp with or without zone. */
export function parameterType({ type }: Field): number {
  return FIXED_TYPES[type] ?? 0;
}

/** For a parameter whose place does not tell its type. */
export function fallbackType(field: Field): number {
  const { type } = field;
  if (type === 'Date' || type === 'Timestamp') return OID.timestamptz;
  return parameterType(field) || (type === 'UUID' ? OID.uuid : type === 'JSON' ? OID.jsonb : OID.varchar);
}

function fieldOf({ name, dataTypeID: type, dataTypeModifier: modifier }: ColumnDescription): Field {
  switch (type) {
    case OID.bool:
      return makeField(name, 'Boolean');
    case OID.bytea:
      return makeField(name, 'Binary');
    case OID.int2:
      return integerField(name, 2);
    case OID.int4:
      return integerField(name, 4);
    case OID.int8:
    case OID.oid:
      return integerField(name, 8);
    case OID.float4:
      return makeField(name, 'Number', { length: 8, precision: 8 });
    case OID.float8:
    case OID.money:
      return makeField(name, 'Number');
    case OID.numeric: {
      const [digits, scale] = [(modifier - 4) >> 16, (((modifier - 4) & 0x7ff) ^ 1024) - 1024];
      return modifier < 0 || scale < 0 ? decimalField(name) : decimalField(name, digits, scale);
    }
    case OID.date:
    case OID.time:
    case OID.timetz:
      return makeField(name, 'Date');
    case OID.timestamp:
    case OID.timestamptz:
      return timestampField(name, modifier < 0 ? undefined : modifier);
    case OID.json:
    case OID.jsonb:
      return makeField(name, 'JSON');
    case OID.uuid:
      return makeField(name, 'UUID');
    case OID.bit:
      return modifier === 1 ? makeField(name, 'Boolean') : textField(name, -1);
    case OID.text:
    case OID.name:
      return textField(name);
    case OID.bpchar:
    case OID.varchar:
      return textField(name, modifier < 0 ? undefined : modifier - 4);
    default:
      return textField(name, -1);
  }
}

function moment(text: string): Moment {
  if (!text.endsWith('infinity')) return readMoment(text);
  return { millis: text[0] === '-' ? -LAST_INSTANT : LAST_INSTANT, nanos: 0 };
}

const READERS: Partial<Record<ValueType, (text: string) => Value>> = {
  Boolean: (text) => text === 't' || text === '1',
  Binary: (text) => hexToBytes(text.slice(2)),
  Integer: BigInt,
  Number: Number,
  BigNumber: (text) => Decimal.parse(text),
  Date: (text) => moment(text).millis,
  Timestamp(text) {
    const { millis, nanos } = moment(text);
    return timestampOf(millis, nanos);
  },
};

export function resultColumn(column: ColumnDescription): ResultColumn<string> {
  const field = fieldOf(column);
  if (column.dataTypeID !== OID.money) return { field, read: READERS[field.type] };
  return { field, read: (text) => Number(text.replace(/[^\d.]/g, '')) * (/[-(]/.test(text) ? -1 : 1) };
}

function instantText(millis: number, nanos: number): string {
  if (Math.abs(millis) >= LAST_INSTANT) return millis < 0 ? '-infinity' : 'infinity';
  return momentText(millis, nanos, true);
}

/** Gives a column's cells. Bytes are UTF-8, unless the field is Binary. */
export function parameterWriter(batch: Batch, index: number): (row: number) => Parameter {
  const column = batch.column(index);
  const { type } = batch.fields[index];
  const write = (row: number): Parameter => {
    if (column.layout === 'bytes')
      return column.values.subarray(column.offsets[row], column.offsets[row + 1]);
    if (column.layout === 'instant') return instantText(column.values[2 * row], column.values[2 * row + 1]);
    if (column.layout === 'int64') {
      const near = int64AsNumber(column.values, row);
      return String(Number.isSafeInteger(near) ? near : valueAt(column, type, row));
    }
    if (column.layout === 'bool') return column.values[row] ? 't' : 'f';
    return type === 'Date' ? instantText(column.values[row], 0) : String(column.values[row]);
  };
  return (row) => (isNull(column, row) ? null : write(row));
}
