// What the transforms that compute or overwrite fields share.
import { Batch } from '$lib/data/batch';
import { buildColumn } from '$lib/data/cells';
import type { BytesColumn, Column } from '$lib/data/column';
import { formatColumn } from '$lib/data/column-text';
import { UserError, ValueError, type ReportProblem } from '$lib/data/errors';
import { requireField, type Field, type ValueType } from '$lib/data/field';
import { KeyChanges, rowOrder } from '$lib/data/keys/row-order';
import type { Value } from '$lib/data/value';
import { mapBatches } from '$lib/engine/plugin/streaming';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { text } from '$lib/model/settings/setting';

/** The table columns for a field whose text is changed, in place or into a new field. */
export const textChangeColumns = {
  source: text('in_stream_name', { label: 'Field', role: 'input-field', injectionKey: 'FIELD_IN_STREAM' }),
  result: text('out_stream_name', {
    label: 'New field',
    help: 'Leave it empty to change the field itself.',
    role: 'new-field',
    variables: true,
    injectionKey: 'FIELD_OUT_STREAM',
  }),
};

export function requireText(fields: readonly Field[], name: string): number {
  const index = requireField(fields, name);
  if (fields[index].type === 'String') return index;
  throw new UserError(
    `The field '${name}' is of type ${fields[index].type}. Make it a String with Select values first.`,
  );
}

/** A field's values as it prints them. */
export function textsOf(batch: Batch, index: number, report?: ReportProblem): BytesColumn {
  return formatColumn(batch.column(index), batch.fields[index], report);
}

/** Gives one column of the output. `current` has the columns of the changes before it. */
export interface ColumnChange {
  /** Its position in the output. Without one it is added at the end. */
  readonly target?: number;
  compute(incoming: Batch, report: ReportProblem, current: readonly Column[]): Column;
}

/** `code` goes to the error hop with each row that is reported. */
export function changeColumns(
  context: TransformContext<unknown>,
  changes: readonly ColumnChange[],
  code?: string,
): Promise<void> {
  return mapBatches(context, (batch, report) => {
    const coded: ReportProblem = (problem) => report({ code, ...problem });
    const stored = [...batch.stored];
    for (const { target, compute } of changes)
      stored[target ?? stored.length] = compute(batch, coded, stored);
    return new Batch(context.outputFields, stored, batch.length);
  });
}

/** As `buildColumn`, but a `ValueError` is reported against `field` and leaves a null. */
export function computeColumn(
  type: ValueType,
  length: number,
  field: string,
  report: ReportProblem,
  valueOf: (row: number) => Value,
): Column {
  return buildColumn(type, length, (row) => {
    try {
      return valueOf(row);
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
      report({ row, field, message: error.message });
      return null;
    }
  });
}

/** For batches in their order: flags the first row, and each whose `keys` differ from those of the row before. */
export function groupStarts(
  fields: readonly Field[],
  keys: readonly { readonly name: string }[],
): (batch: Batch) => Uint8Array {
  const indexes = keys.map(({ name }) => requireField(fields, name));
  const changes = new KeyChanges(rowOrder(indexes.map((index) => fields[index])), indexes);
  return (batch) => {
    const starts = new Uint8Array(batch.length);
    for (const row of changes.in(batch)) starts[row] = 1;
    return starts;
  };
}
