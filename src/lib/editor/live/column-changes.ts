// What a transform did to the columns.
import type { Batch } from '$lib/data/batch';
import { findField, type Field } from '$lib/data/field';
import type { ColumnMark, ColumnTools } from '../grid/column-tools';
import { identityOf } from '../grid/profile';
import type { RowsView } from './views';

/** For one of a transform's views. Its input marks what is dropped, and its output what is new or changed. */
export function marksOf(
  views: readonly RowsView[],
  { side, rows }: RowsView,
): Pick<ColumnTools, 'markOf' | 'firstNew'> & { dropped: string[] } {
  const inputs = views.filter((view) => view.side === 'input').map((view) => view.rows);
  const output = side === 'output' ? rows : views.find((view) => view.side === 'output')?.rows;
  const dropped = output ? droppedColumns(inputs, output) : [];
  if (side === 'input')
    return {
      markOf: (column) => (dropped.includes(rows.fields[column].name) ? 'dropped' : undefined),
      dropped: [],
    };
  const known = new Map<number, ColumnMark | undefined>();
  const of = (column: number): ColumnMark | undefined =>
    (known.has(column) ? known : known.set(column, markOf(inputs, rows, column))).get(column);
  const isNew = ({ name }: Field): boolean => inputs.every(({ fields }) => findField(fields, name) < 0);
  const firstNew = inputs.length > 0 ? rows.fields.findIndex(isNew) : -1;
  return { markOf: of, firstNew: firstNew < 0 ? undefined : firstNew, dropped };
}

function droppedColumns(inputs: readonly Batch[], output: Batch): string[] {
  const names = new Set(inputs.flatMap(({ fields }) => fields.map(({ name }) => name)));
  return [...names].filter((name) => !output.fields.some((field) => field.name === name));
}

/** Rows may have been left out or reordered, so it goes by the values that came in, and not by their places. */
function markOf(inputs: readonly Batch[], output: Batch, column: number): ColumnMark | undefined {
  const { name, type } = output.fields[column];
  const sources = inputs
    .map((rows) => ({ rows: rows.lenient, at: rows.fields.findIndex((field) => field.name === name) }))
    .filter(({ at }) => at >= 0);
  if (sources.length === 0) return inputs.length > 0 ? 'new' : undefined;
  if (sources.every(({ rows, at }) => rows.fields[at].type !== type)) return 'changed';
  const counts = new Map<unknown, number>();
  for (const { rows, at } of sources) {
    for (let row = 0; row < rows.length; row++) {
      const value = identityOf(rows.value(row, at));
      counts.set(value, (counts.get(value) ?? 0) + 1);
    }
  }
  const keepsRows = inputs.length === 1 && inputs[0].length === output.length;
  for (let row = 0; row < output.length; row++) {
    const value = identityOf(output.lenient.value(row, column));
    if (!counts.get(value)) return 'changed';
    if (keepsRows) counts.set(value, counts.get(value)! - 1);
  }
  return undefined;
}
