// Hop's Memory group by gives its groups in the order of a Java hash table, and files made from them show it.
import type { Batch } from '$lib/data/batch';
import { allocateColumn, type Column } from '$lib/data/column';
import type { ValueType } from '$lib/data/field';
import { bucketCountFor, bucketOf, combineHashes, javaHashAt } from '$lib/data/java-hash';

const FIRST_BUCKETS = 8192;

/** The bucket of each row of `keys`, in a table of `groupCount` groups. In a bucket, the first seen comes first. */
export function bucketsOf(keys: Batch, groupCount: number): Column {
  const bucketCount = bucketCountFor(groupCount, FIRST_BUCKETS);
  const hashes = new Int32Array(keys.length).fill(1);
  keys.fields.forEach(({ type }, index) => addHashes(keys.column(index), type, hashes));
  const buckets = allocateColumn('int64', keys.length);
  for (let row = 0; row < keys.length; row++) buckets.values[2 * row] = bucketOf(hashes[row], bucketCount);
  return buckets;
}

function addHashes(column: Column, type: ValueType, hashes: Int32Array): void {
  for (let row = 0; row < hashes.length; row++)
    hashes[row] = combineHashes(hashes[row], javaHashAt(column, type, row));
}
