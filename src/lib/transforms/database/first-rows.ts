// Looking up one row of a table for each of many, and telling whether it differs.
import type { Batch } from '$lib/data/batch';
import { valueComparator } from '$lib/data/compare';
import { ValueError, type ReportProblem } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import type { Row, Value } from '$lib/data/value';
import type { Database } from '$lib/formats/sql/database';

export interface FoundRow {
  readonly fields: readonly Field[];
  readonly values: Row;
}

export async function firstRows(
  database: Database,
  sql: string,
  parameters: Batch,
  report: ReportProblem | undefined,
): Promise<(FoundRow | undefined)[]> {
  const { counts, rows } = await database.each(sql, parameters, { report, limit: 1 });
  let next = 0;
  return counts.map((count) => {
    next += count;
    return count > 0 ? { fields: rows!.fields, values: rows!.row(next - count) } : undefined;
  });
}

/** Compares in the type of `a`. What cannot be converted to that differs. */
export function differenceTest(a: Field, b: Field): (x: Value, y: Value) => boolean {
  const compare = valueComparator(a, b);
  return (x, y) => {
    try {
      return compare(x, y) !== 0;
    } catch (error) {
      if (error instanceof ValueError) return true;
      throw error;
    }
  };
}

/** Calls `make` once for each answer of the database, as the rows of one share their list of fields. */
export function forFields<T>(make: (fields: readonly Field[]) => T): (fields: readonly Field[]) => T {
  const made = new WeakMap<readonly Field[], T>();
  return (fields) => {
    if (!made.has(fields)) made.set(fields, make(fields));
    return made.get(fields)!;
  };
}
