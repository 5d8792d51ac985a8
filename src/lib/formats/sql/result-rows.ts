import { Batch } from '$lib/data/batch';
import { buildColumn } from '$lib/data/cells';
import { messageOf } from '$lib/data/errors';
import { appendFields, type Field } from '$lib/data/field';
import { pack, type PackedBatch } from '$lib/data/packing';
import type { Value } from '$lib/data/value';
import { DatabaseError } from '$lib/engine/database/link';

export interface ResultColumn<Cell> {
  readonly field: Field;
  /** Turns what the driver gave, which is not null, into the field's value. Absent where it is that already. */
  readonly read?: (cell: Cell) => Value;
}

/** A name that comes twice is numbered. */
export function resultFields<Cell>(columns: readonly ResultColumn<Cell>[]): Field[] {
  return appendFields([], ...columns.map(({ field }) => field));
}

export function packRows<Cell>(
  columns: readonly ResultColumn<Cell>[],
  rows: readonly (readonly (Cell | null)[])[],
): PackedBatch {
  const built = columns.map(({ field, read }, index) => {
    try {
      return buildColumn(field.type, rows.length, (row) => {
        const cell = rows[row][index];
        return cell === null || !read ? (cell as Value) : read(cell);
      });
    } catch (error) {
      throw new DatabaseError(
        `The column '${field.name}' cannot be read as ${field.type}: ${messageOf(error)}`,
      );
    }
  });
  return pack(new Batch(resultFields(columns), built, rows.length));
}
