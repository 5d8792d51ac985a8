import { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import { formatColumn } from '$lib/data/column-text';
import { valueComparator } from '$lib/data/compare';
import { requireField } from '$lib/data/field';
import type { Value } from '$lib/data/value';
import type { RowReader } from '$lib/engine/plugin/transform';
import { wholeNumber } from '$lib/engine/resolve-settings';
import type { ExecutorSettings } from './executor-settings';

/** Told of each row in turn, with how many rows the open group has. True starts a new group at that row. */
type Boundary = (batch: Batch, row: number, held: number) => boolean;

export function cellText(batch: Batch, row: number, index: number): string {
  return textAt(formatColumn(batch.slice(row, row + 1).column(index), batch.fields[index]), 0) ?? '';
}

/** The rows of each run of an executor. A change of file always starts a new one. */
export async function* rowGroups(input: RowReader, settings: ExecutorSettings): AsyncIterable<Batch> {
  const size = wholeNumber(settings.groupSize, 'Rows in each run', -1);
  const boundaries = [
    size < 0 && unsizedBoundary(input, settings),
    settings.isFileInField && fileBoundary(input, settings),
  ];
  let parts: Batch[] = [];
  let held = 0;
  for await (const batch of input) {
    let start = 0;
    const close = (end: number): Batch => {
      const group = Batch.concat(input.fields, [...parts, batch.slice(start, end)]);
      [parts, held, start] = [[], 0, end];
      return group;
    };
    for (let row = 0; row < batch.length; row++) {
      const starts = boundaries.map((boundary) => boundary && boundary(batch, row, held));
      if (held > 0 && starts.includes(true)) yield close(row);
      if (++held === size) yield close(row + 1);
    }
    if (start < batch.length) parts.push(batch.slice(start));
  }
  if (held > 0) yield Batch.concat(input.fields, parts);
}

function unsizedBoundary({ fields }: RowReader, { groupField, groupTime }: ExecutorSettings): Boundary {
  if (groupField) {
    const index = requireField(fields, groupField);
    const compare = valueComparator(fields[index], fields[index]);
    let last: Value = null;
    return (batch, row) => {
      const before = last;
      last = batch.value(row, index);
      // As in Hop, rows with a null join the group after them.
      return before !== null && compare(before, last) !== 0;
    };
  }
  const limit = wholeNumber(groupTime, 'Or after this many milliseconds', 0);
  let opened = 0;
  return (_batch, _row, held) => {
    const isDue = held === 0 || (limit > 0 && Date.now() - opened >= limit);
    if (isDue) opened = Date.now();
    return isDue;
  };
}

function fileBoundary({ fields }: RowReader, { fileField }: ExecutorSettings): Boundary {
  const index = requireField(fields, fileField);
  let last = '';
  return (batch, row) => last !== (last = cellText(batch, row, index));
}
