// Bringing streams with different fields together.
import { Batch } from '$lib/data/batch';
import type { Column } from '$lib/data/column';
import { constantColumn } from '$lib/data/column-rows';
import { appendFields, findField, requireField, type Field } from '$lib/data/field';

/** As in Hop, a name that differs only in case adds a field too, though its values go into the first. */
export function allFields(streams: readonly (readonly Field[])[]): Field[] {
  const firstOfName = new Map(
    streams
      .flat()
      .toReversed()
      .map((field) => [field.name, field]),
  );
  return appendFields([], ...new Set(streams.flat().map(({ name }) => firstOfName.get(name)!)));
}

/** All the streams' fields. One that has several types becomes a String. */
export function mergedFields(streams: readonly (readonly Field[])[]): Field[] {
  const fields = allFields(streams);
  for (const { name, type } of streams.flat()) {
    const index = findField(fields, name);
    if (fields[index].type !== type) fields[index] = { ...fields[index], type: 'String', precision: -1 };
  }
  return fields;
}

/** The rows with `fields`, which are found by name. Those that the batch lacks are null. */
export function aligned(
  batch: Batch,
  fields: readonly Field[],
  convert: (column: Column, from: Field, to: Field) => Column,
): Batch {
  const places = batch.fields.map(({ name }) => findField(fields, name));
  const columns = fields.map((field, place) => {
    const index = places.indexOf(place);
    if (index < 0) return constantColumn(field.type, null, batch.length);
    const from = batch.fields[index];
    return from.type === field.type ? batch.stored[index] : convert(batch.column(index), from, field);
  });
  return new Batch(fields, columns, batch.length);
}

export type SortKey = { readonly name: string; readonly ascending: boolean };

export function withDirections(fields: readonly Field[], keys: readonly SortKey[]): Field[] {
  const directed = [...fields];
  for (const { name, ascending } of keys) {
    const index = requireField(fields, name);
    directed[index] = { ...fields[index], descending: !ascending };
  }
  return directed;
}
