// Hop's Memory group by gives its groups in the order of a Java hash table, and files made from them show it.
import type { Batch } from '$lib/data/batch';
import { valueAt } from '$lib/data/cells';
import { allocateColumn, isNull, type Column } from '$lib/data/column';
import { Decimal } from '$lib/data/decimal';
import type { ValueType } from '$lib/data/field';
import { timestampMillis } from '$lib/data/timestamp';
import type { Value } from '$lib/data/value';

const FIRST_BUCKETS = 8192;
const MAX_BUCKETS = 2 ** 30;
const LOAD_FACTOR = 0.75;

/** The bucket of each row of `keys`, in a table of `groupCount` groups. In a bucket, the first seen comes first. */
export function bucketsOf(keys: Batch, groupCount: number): Column {
  let bucketCount = FIRST_BUCKETS;
  while (groupCount > bucketCount * LOAD_FACTOR && bucketCount < MAX_BUCKETS) bucketCount *= 2;
  const hashes = new Int32Array(keys.length).fill(1);
  keys.fields.forEach(({ type }, index) => addHashes(keys.column(index), type, hashes));
  const buckets = allocateColumn('int64', keys.length);
  for (let row = 0; row < keys.length; row++)
    buckets.values[2 * row] = (hashes[row] ^ (hashes[row] >>> 16)) & (bucketCount - 1);
  return buckets;
}

function addHashes(column: Column, type: ValueType, hashes: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) {
    const quick = isNull(column, row) ? 0 : quickHash(column, type, row);
    hashes[row] = combine(hashes[row], quick ?? javaHash(valueAt(column, type, row), type));
  }
}

/** For the common keys, Integers and ASCII, without making a value. */
function quickHash(column: Column, type: ValueType, row: number): number | undefined {
  if (column.layout === 'int64') return column.values[2 * row] ^ column.values[2 * row + 1];
  if (column.layout !== 'bytes' || type !== 'String') return undefined;
  const { values, offsets } = column;
  let hash = 0;
  for (let at = offsets[row]; at < offsets[row + 1]; at++) {
    if (values[at] >= 0x80) return undefined;
    hash = combine(hash, values[at]);
  }
  return hash;
}

function combine(hash: number, next: number): number {
  return (Math.imul(hash, 31) + next) | 0;
}

const bits = new DataView(new ArrayBuffer(8));

/** What Java's documentation gives as `hashCode` for each type. */
function javaHash(value: Value, type: ValueType): number {
  if (value === null) return 0;
  if (typeof value === 'boolean') return value ? 1231 : 1237;
  if (value instanceof Decimal) return decimalHash(value);
  if (value instanceof Uint8Array) return value.reduce((hash, byte) => combine(hash, (byte << 24) >> 24), 1);
  if (typeof value === 'string') {
    let hash = 0;
    for (let at = 0; at < value.length; at++) hash = combine(hash, value.charCodeAt(at));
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
  return combine(Math.imul(words.reduce(combine, 0), sign), scale);
}
