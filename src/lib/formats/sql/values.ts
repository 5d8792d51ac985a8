// What Hop does to values on their way to and from any database.
import { Batch } from '$lib/data/batch';
import { buildColumn, valueAt } from '$lib/data/cells';
import { allValid, isNull, type BytesColumn, type Column } from '$lib/data/column';
import { convertColumn } from '$lib/data/column-text';
import { Decimal } from '$lib/data/decimal';
import { throwProblem } from '$lib/data/errors';
import { makeField, type Field } from '$lib/data/field';
import { startOfDay } from '$lib/data/masks/calendar';
import { valueOptions } from '$lib/data/value-options';
import type { Value } from '$lib/data/value';
import type { Habits } from './connection';

/** Some of a batch's fields, as the parameters of a statement. A field may come twice. */
export function columnsOf(batch: Batch, indexes: readonly number[]): Batch {
  const fields = indexes.map((index) => batch.fields[index]);
  const columns = indexes.map((index) => batch.column(index));
  return new Batch(fields, columns, batch.length);
}

export function boundField(field: Field, { hasBooleans }: Habits): Field {
  return field.type === 'Boolean' && !hasBooleans ? makeField(field.name, 'String', { length: 1 }) : field;
}

export function boundRows(batch: Batch, habits: Habits): Batch {
  const fields = batch.fields.map((field) => boundField(field, habits));
  const columns = batch.fields.map(({ type, precision }, index): Column => {
    const column = batch.column(index);
    const changed = (change: (value: never) => Value): Column =>
      buildColumn(fields[index].type, batch.length, (row) =>
        isNull(column, row) ? null : change(valueAt(column, type, row) as never),
      );
    if (type === 'String' && !valueOptions().emptyDiffersFromNull) return emptyAsNull(column as BytesColumn);
    if (type === 'Boolean' && !habits.hasBooleans) return changed((value: boolean) => (value ? 'Y' : 'N'));
    if (type === 'Number' && precision >= 0) return changed((value: number) => rounded(value, precision));
    // A precision of 1 marks a date with no time.
    if (type === 'Date' && precision === 1) return changed((value: number) => startOfDay(value));
    return column;
  });
  return new Batch(fields, columns, batch.length);
}

/** Half to even, by the shortest decimal that stands for the number: 2.675 gives 2.68. */
function rounded(value: number, places: number): number {
  const scale = 10 ** places;
  if (
    !Number.isFinite(value) ||
    (places <= 22 && Math.abs(value * scale) < 1e15 && Math.round(value * scale) / scale === value)
  )
    return value;
  const exact = Decimal.fromNumber(value);
  return exact.scale <= places ? value : exact.rescale(places).toNumber();
}

function emptyAsNull(column: BytesColumn): BytesColumn {
  const { offsets, length } = column;
  let validity: Uint8Array | undefined;
  for (let row = 0; row < length; row++) {
    if (offsets[row] !== offsets[row + 1]) continue;
    validity ??= column.validity?.slice() ?? allValid(length);
    validity[row >> 3] &= ~(1 << (row & 7));
  }
  return validity ? { ...column, validity } : column;
}

export function returnedFields(fields: readonly Field[], { hasTimestamps }: Habits): readonly Field[] {
  return fields.map((field) =>
    field.type === 'Timestamp' && !hasTimestamps ? makeField(field.name, 'Date') : field,
  );
}

/** The same rows under other fields, converted where a type differs. Throws `RowError`. */
export function conform(batch: Batch, fields: readonly Field[]): Batch {
  const columns = fields.map((field, index) => {
    const [own, column] = [batch.fields[index], batch.column(index)];
    return own.type === field.type ? column : convertColumn(column, own, field, throwProblem);
  });
  return new Batch(fields, columns, batch.length);
}
