import { Batch } from '$lib/data/batch';
import type { Column } from '$lib/data/column';
import type { Field } from '$lib/data/field';
import { Gatherer } from '$lib/data/keys/gatherer';
import { KeyTable } from '$lib/data/keys/key-table';
import { exactKeys } from '$lib/data/keys/key-words';
import { repeatLimit } from '$lib/data/keys/repeat-limit';
import { heldSize } from '$lib/engine/spill';

/** Lookup rows in memory. */
export class LookupTable {
  /** The rows that were added, until the first `find`. */
  readonly parts: Batch[] = [];
  private partBytes = 0;
  private rowCount = 0;
  private readonly table = new KeyTable();
  /** By a key's number plus one: its row in `values`. Both are 0 for a key that is not found. */
  private rowOfKey = new Int32Array(1);
  private values: Gatherer | undefined;
  private rowsAtOnce = 1;

  /** `fallback` has one row, for keys that are not found. */
  constructor(
    private readonly keyFields: readonly Field[],
    private readonly fallback: Batch,
  ) {}

  get isEmpty(): boolean {
    return this.rowCount === 0;
  }

  /** The parts count twice, since they are copied into one. */
  get byteSize(): number {
    return this.table.byteSize + this.rowOfKey.byteLength + 2 * this.partBytes;
  }

  /** `rows` has the keys and then the values, and is kept. */
  add(rows: Batch): void {
    const { keyFields, table } = this;
    const numbers = table.add(exactKeys(rows.stored.slice(0, keyFields.length), keyFields, rows.length));
    if (this.rowOfKey.length <= table.size) {
      const larger = new Int32Array(2 * table.size);
      larger.set(this.rowOfKey);
      this.rowOfKey = larger;
    }
    const { rowOfKey, rowCount } = this;
    for (let row = 0; row < numbers.length; row++) rowOfKey[numbers[row] + 1] = rowCount + row + 1;
    this.rowCount += rows.length;
    this.parts.push(rows);
    this.partBytes += heldSize(rows);
  }

  /** The values for each row of `keys`, in one batch unless they are very long. */
  *find(keys: readonly Column[], length: number): Generator<Batch> {
    const values = (this.values ??= this.joinParts());
    const rows = this.isEmpty ? new Int32Array(length) : this.rowsOf(keys, length);
    for (let start = 0; start < length; start += this.rowsAtOnce) {
      const some = rows.subarray(start, start + this.rowsAtOnce);
      yield values.gather(new Int32Array(some.length), some);
    }
  }

  private rowsOf(keys: readonly Column[], length: number): Int32Array {
    const { rowOfKey, table } = this;
    const rows = table.find(exactKeys(keys, this.keyFields, length));
    // Where no key came twice, a key's number is its row, which saves a miss of the cache.
    if (table.size === this.rowCount) for (let row = 0; row < length; row++) rows[row]++;
    else for (let row = 0; row < length; row++) rows[row] = rowOfKey[rows[row] + 1];
    return rows;
  }

  private joinParts(): Gatherer {
    const { fallback, keyFields } = this;
    const values = this.parts
      .splice(0)
      .map(({ stored, length }) => new Batch(fallback.fields, stored.slice(keyFields.length), length));
    const gatherer = new Gatherer(fallback.fields);
    const whole = Batch.concat(fallback.fields, [fallback, ...values]);
    gatherer.put(0, whole);
    this.rowsAtOnce = repeatLimit(whole.stored);
    return gatherer;
  }
}
