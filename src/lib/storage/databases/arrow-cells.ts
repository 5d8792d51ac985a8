// DuckDB's build for browsers gives its rows in Arrow's form.
import type { Cell } from '$lib/formats/sql/duckdb/driver';
import type { DuckDBConnection } from '$duckdb/duckdb-browser-blocking';

type RecordBatch = ReturnType<DuckDBConnection['query']>['batches'][number];

// Arrow's numbers for its types.
const DECIMAL = 7;
const DATE = 8;
const TIMESTAMP = 10;

export function cellsOf(batch: RecordBatch): Cell[][] {
  const readers = batch.data.children.map((data, index) => {
    const vector = batch.getChildAt(index)!;
    // The library's own values for these are rounded, or slow to make.
    const read = (row: number): Cell => {
      if (data.typeId === DATE || data.typeId === TIMESTAMP) return data.values[row];
      if (data.typeId === DECIMAL) {
        const words: Uint32Array = data.values.subarray(4 * row, 4 * row + 4);
        return BigInt.asIntN(
          128,
          words.reduceRight((sum, word) => (sum << 32n) | BigInt(word), 0n),
        );
      }
      const value = vector.get(row);
      return typeof value !== 'object' || value instanceof Uint8Array ? value : String(value);
    };
    return (row: number): Cell => (vector.isValid(row) ? read(row) : null);
  });
  return Array.from({ length: batch.numRows }, (_, row) => readers.map((read) => read(row)));
}
