import { Batch } from '$lib/data/batch';
import { valueComparator } from '$lib/data/compare';
import { textFormatter } from '$lib/data/convert';
import { requireField, type Field } from '$lib/data/field';
import type { Value } from '$lib/data/value';
import { sortedBy, type DataSetUse } from './data-set';

/** Hop's allowance between two Numbers, since a data set holds them as rounded text. */
const TOLERANCE = 1e-6;

export interface Comparison {
  /** The rows that came, in the golden ones' order, with a column for each of theirs. */
  readonly actual: Batch;
  readonly golden: Batch;
  /** By row, among those that both have: the columns that differ. */
  readonly differing: ReadonlyMap<number, readonly number[]>;
}

export function compareWithGolden(received: readonly Batch[], golden: Batch, use: DataSetUse): Comparison {
  const differing = new Map<number, number[]>();
  if (received.length === 0) return { actual: Batch.fromRows(golden.fields, []), golden, differing };
  const order = use.order.flatMap(
    (name) =>
      use.mappings.find(({ setField }) => setField.toLowerCase() === name.toLowerCase())?.transformField ??
      [],
  );
  const all = sortedBy(Batch.concat(received[0].fields, received), order);
  const positions = golden.fields.map(({ name }) => requireField(all.fields, name));
  const actual = new Batch(
    positions.map((position) => all.fields[position]),
    positions.map((position) => all.column(position)),
    all.length,
  );
  const agreements = actual.fields.map((field, column) => agreement(field, golden.fields[column]));
  for (let row = 0; row < Math.min(actual.length, golden.length); row++) {
    const columns = [...agreements.keys()].filter(
      (column) => !agreements[column](actual.value(row, column), golden.value(row, column)),
    );
    if (columns.length > 0) differing.set(row, columns);
  }
  return { actual, golden, differing };
}

function agreement(found: Field, expected: Field): (got: Value, wanted: Value) => boolean {
  const compare = valueComparator(found, expected);
  return (got, wanted) =>
    (found.type === 'Number' &&
      typeof got === 'number' &&
      typeof wanted === 'number' &&
      Math.abs(got - wanted) <= TOLERANCE) ||
    compare(got, wanted) === 0;
}

/** A sentence for each. */
export function differences({ actual, golden, differing }: Comparison): string[] {
  if (actual.length !== golden.length)
    return [`${actual.length} rows came, and the golden data set has ${golden.length}.`];
  const shown = (rows: Batch, row: number, column: number): string => {
    const text = exactText(rows, row, column);
    return text === null ? 'null' : `'${text}'`;
  };
  return [...differing].flatMap(([row, columns]) =>
    columns.map(
      (column) =>
        `Row ${row + 1}, field '${actual.fields[column].name}' is ${shown(actual, row, column)}, and should be ${shown(golden, row, column)}.`,
    ),
  );
}

/** Without the mask, which could hide the difference. */
export function exactText(rows: Batch, row: number, column: number): string | null {
  const { name, type } = rows.fields[column];
  const value = rows.value(row, column);
  return value === null ? null : textFormatter({ name, type, length: -1, precision: -1 })(value);
}
