// What Java's documentation gives as `hashCode` for each type. Hop's row orders and partitions follow from it.
import { valueAt } from './cells';
import { isNull, type Column } from './column';
import { Decimal } from './decimal';
import type { ValueType } from './field';
import { timestampMillis } from './timestamp';
import type { Value } from './value';

const LOAD_FACTOR = 0.75;
const MAX_BUCKETS = 2 ** 30;

/** 0 for a null. */
export function javaHashAt(column: Column, type: ValueType, row: number): number {
  if (isNull(column, row)) return 0;
  return quickHash(column, type, row) ?? javaHash(valueAt(column, type, row), type);
}

export function combineHashes(hash: number, next: number): number {
  return (Math.imul(hash, 31) + next) | 0;
}

/** How many buckets a Java hash table that began with `first` has, once it holds `size` keys. */
export function bucketCountFor(size: number, first: number): number {
  let count = first;
  while (size > count * LOAD_FACTOR && count < MAX_BUCKETS) count *= 2;
  return count;
}

export function bucketOf(hash: number, bucketCount: number): number {
  return (hash ^ (hash >>> 16)) & (bucketCount - 1);
}

/** For the common keys, Integers and ASCII, without making a value. */
function quickHash(column: Column, type: ValueType, row: number): number | undefined {
  if (column.layout === 'int64') return column.values[2 * row] ^ column.values[2 * row + 1];
  if (column.layout !== 'bytes' || type !== 'String') return undefined;
  const { values, offsets } = column;
  let hash = 0;
  for (let at = offsets[row]; at < offsets[row + 1]; at++) {
    if (values[at] >= 0x80) return undefined;
    hash = combineHashes(hash, values[at]);
  }
  return hash;
}

const bits = new DataView(new ArrayBuffer(8));

export function javaHash(value: Value, type: ValueType): number {
  if (value === null) return 0;
  if (typeof value === 'boolean') return value ? 1231 : 1237;
  if (value instanceof Decimal) return decimalHash(value);
  if (value instanceof Uint8Array)
    return value.reduce((hash, byte) => combineHashes(hash, (byte << 24) >> 24), 1);
  if (typeof value === 'string') {
    let hash = 0;
    for (let at = 0; at < value.length; at++) hash = combineHashes(hash, value.charCodeAt(at));
    return hash;
  }
  if (type === 'Number') bits.setFloat64(0, value as number);
  else bits.setBigInt64(0, BigInt(type === 'Timestamp' ? timestampMillis(value as bigint) : value));
  return bits.getInt32(0) ^ bits.getInt32(4);
}

function decimalHash({ unscaled, scale, sign }: Decimal): number {
  const words: number[] = [];
  for (let rest = unscaled * BigInt(sign); rest > 0n; rest >>= 32n)
    words.unshift(Number(BigInt.asIntN(32, rest)));
  return combineHashes(Math.imul(words.reduce(combineHashes, 0), sign), scale);
}
