import { Batch } from '$lib/data/batch';
import { valueComparator } from '$lib/data/compare';
import { textFormatter } from '$lib/data/convert';
import { requireField, type Field } from '$lib/data/field';
import type { Value } from '$lib/data/value';
import { sortedBy, type DataSetUse } from './data-set';

/** Hop's allowance between two Numbers, since a data set holds them as rounded text. */
const TOLERANCE = 1e-6;

/** How the rows that reached a transform differ from the golden ones, a sentence each. */
export function differences(received: readonly Batch[], golden: Batch, use: DataSetUse): string[] {
  const count = received.reduce((sum, batch) => sum + batch.length, 0);
  if (count !== golden.length) return [`${count} rows came, and the golden data set has ${golden.length}.`];
  if (count === 0) return [];

  const order = use.order.flatMap(
    (name) =>
      use.mappings.find(({ setField }) => setField.toLowerCase() === name.toLowerCase())?.transformField ??
      [],
  );
  const actual = sortedBy(Batch.concat(received[0].fields, received), order);
  const columns = golden.fields.map((expected, index) => {
    const position = requireField(actual.fields, expected.name);
    return {
      index,
      expected,
      position,
      found: actual.fields[position],
      compare: valueComparator(actual.fields[position], expected),
    };
  });
  const sentences: string[] = [];
  for (let row = 0; row < count; row++) {
    for (const { index, expected, position, found, compare } of columns) {
      const [got, wanted] = [actual.value(row, position), golden.value(row, index)];
      const near =
        found.type === 'Number' &&
        typeof got === 'number' &&
        typeof wanted === 'number' &&
        Math.abs(got - wanted) <= TOLERANCE;
      if (near || compare(got, wanted) === 0) continue;
      sentences.push(
        `Row ${row + 1}, field '${found.name}' is ${show(found, got)}, and should be ${show(expected, wanted)}.`,
      );
    }
  }
  return sentences;
}

// Without the mask, which could hide the difference.
function show({ name, type }: Field, value: Value): string {
  return value === null ? 'null' : `'${textFormatter({ name, type, length: -1, precision: -1 })(value)}'`;
}
