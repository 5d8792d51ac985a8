// hyparquet would give decimals as doubles and times to the millisecond, so it is asked for plain values alone.
import { Decimal } from '$lib/data/decimal';
import type { SchemaElement } from 'hyparquet';
import { DEFAULT_PARSERS, parseFloat16 } from 'hyparquet/src/convert.js';
import {
  asStored,
  DAYS,
  decimal,
  moment,
  textOfBytes,
  WHOLE,
  type Meaning,
  type TimeUnit,
} from '../stored-values';

const text = (type: 'String' | 'JSON'): Meaning => ({
  type,
  value: (stored) => textOfBytes(stored as Uint8Array),
});

export function meaningOf(element: SchemaElement): Meaning {
  const { type, converted_type: converted = '', logical_type: logical } = element;
  const is = (name: string): boolean => converted === name || logical?.type === name;
  if (logical?.type === 'DECIMAL') return decimal(logical.precision, logical.scale);
  if (is('DECIMAL')) return decimal(element.precision ?? -1, element.scale ?? 0);
  if (is('DATE')) return DAYS;
  if (logical?.type === 'TIMESTAMP' || logical?.type === 'TIME')
    return moment(logical.unit.toLowerCase() as TimeUnit, logical.type !== 'TIME' && logical.isAdjustedToUTC);
  if (converted.startsWith('TIME'))
    return moment(converted.endsWith('MILLIS') ? 'millis' : 'micros', !converted.startsWith('TIME_'));
  if (type === 'INT96') return moment('nanos', true);
  if (is('UUID'))
    return { type: 'String', value: (stored) => DEFAULT_PARSERS.uuidFromBytes(stored as Uint8Array) };
  if (is('FLOAT16')) return { type: 'Number', value: (stored) => parseFloat16(stored as Uint8Array)! };
  if (is('JSON')) return text('JSON');
  if (is('UTF8') || is('STRING') || is('ENUM')) return text('String');
  const isUnsigned = converted.startsWith('UINT') || (logical?.type === 'INTEGER' && !logical.isSigned);
  if (isUnsigned && type === 'INT32')
    return { type: 'Integer', value: (stored) => BigInt((stored as number) >>> 0) };
  if (isUnsigned)
    return { type: 'BigNumber', value: (stored) => new Decimal(BigInt.asUintN(64, stored as bigint), 0) };
  if (type === 'INT32' || type === 'INT64') return WHOLE;
  return asStored(
    type === 'BOOLEAN' ? 'Boolean' : type === 'FLOAT' || type === 'DOUBLE' ? 'Number' : 'Binary',
  );
}
