// Hop's Memory group by gives its groups in the order of a Java hash table, and files made from them show it.
import type { Batch } from '$lib/data/batch';
import { Decimal } from '$lib/data/decimal';
import type { ValueType } from '$lib/data/field';
import { timestampMillis } from '$lib/data/timestamp';
import type { Value } from '$lib/data/value';

const FIRST_BUCKETS = 8192;
const LOAD_FACTOR = 0.75;

/** The rows of `keys`, which are distinct and in the order first seen, in the order of their buckets. */
export function hashOrder(keys: Batch): Int32Array {
  let bucketCount = FIRST_BUCKETS;
  while (keys.length > bucketCount * LOAD_FACTOR) bucketCount *= 2;
  const buckets = new Int32Array(keys.length);
  const starts = new Int32Array(bucketCount + 1);
  for (let row = 0; row < keys.length; row++) {
    let hash = 1;
    for (let index = 0; index < keys.fields.length; index++) {
      hash = combine(hash, javaHash(keys.value(row, index), keys.fields[index].type));
    }
    buckets[row] = (hash ^ (hash >>> 16)) & (bucketCount - 1);
    starts[buckets[row] + 1]++;
  }
  for (let bucket = 1; bucket < bucketCount; bucket++) starts[bucket] += starts[bucket - 1];
  const order = new Int32Array(keys.length);
  for (let row = 0; row < keys.length; row++) order[starts[buckets[row]]++] = row;
  return order;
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
